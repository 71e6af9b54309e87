import { readdir, readFile } from "node:fs/promises";
import { expect, test, vi } from "vitest";
import * as actions from "@/app/w/[workspace]/resources/[name]/review/actions";
import { API_ROOT, handleApi, handleDaemon } from "@/lib/server/api/handle";
import { routes } from "@/lib/server/api/routes";
import { daemonRoutes } from "@/lib/server/api/routes/daemon";
import { settings } from "@/lib/server/settings";
import { startScene } from "./harness/access-scene";

const page = vi.hoisted(() => ({ headers: {} }));
vi.mock("next/headers", () => ({
  headers: async () => new Headers(page.headers),
}));

/**
 * The status that each caller gets, then the request and its body. The callers
 * are an owner, an editor, an editor without grants, a viewer, a read-only
 * token, an outsider who is an administrator, and someone with no login.
 * `W` is the workspace, `R` a resource in it, and the scene makes each <thing>.
 */
const ROUTES = `
  own edi ung vie tok out nob
  200 200 200 200 200 200 200  GET    /openapi.json
  403 403 403 403 403 403 403  POST   /setup?token=wrong {"name": "second", "provider": "local", "email": "<address>", "password": "a long enough password"}
  401 401 401 401 401 401 401  POST   /session {"email": "<address>", "password": "wrong"}
  204 204 204 204 204 204 204  DELETE /session
  201 201 201 201 201 201 201  POST   /join?token=<joinLink> {"password": "a long enough password"}
  204 204 204 204 204 204 204  PUT    /password?token=<resetLink> {"password": "a long enough password"}
  403 403 403 403 403 201 401  POST   /password-resets {"email": "<member>"}
  200 200 200 200 200 200 401  GET    /me
  422 422 422 422 403 422 401  PUT    /me/password {}
  201 201 201 201 403 201 401  POST   /me/memberships?token=<ownLink>
  200 200 200 200 200 200 401  GET    /tokens
  201 201 201 201 403 201 401  POST   /tokens {"name": "New", "scope": "read"}
  204 204 204 204 403 204 401  DELETE /tokens/<ownToken>
  200 200 200 200 200 200 401  GET    /events
  403 403 403 403 403 200 401  GET    /audit
  403 403 403 403 403 200 401  GET    /audit/export

  # OpenID Connect is not set up, so whoever is let in gets a 404.
  404 404 404 404 404 404 404  POST   /oidc/sign-in {}
  303 303 303 303 303 303 303  GET    /oidc/callback
  404 404 404 404 403 404 401  POST   /me/identity {}
  404 404 404 404 403 404 401  DELETE /me/identity

  200 200 200 200 200 200 401  GET    /forms
  200 200 200 200 200 200 401  GET    /forms/<kind>/schema
  200 200 200 200 200 200 401  POST   /forms/<kind>/validate {"spec": {}}
  200 200 200 200 200 200 401  POST   /forms/<kind>/simulate {"spec": {}, "query": {"type": "cors", "origin": "https://example.com", "method": "GET"}}
  200 200 200 200 200 200 401  POST   /forms/<kind>/import?filename=a.json {"tags": {"a": "b"}}
  200 200 200 200 200 200 401  GET    /forms/<kind>/export
  200 200 200 200 200 200 401  POST   /forms/<kind>/export {"spec": {}}
  200 200 200 200 200 200 401  POST   /forms/nine-bucket/nctl {"spec": {}, "flags": {}}

  200 200 200 200 200 200 401  GET    /workspaces
  201 201 201 201 403 201 401  POST   /workspaces {"name": "<name>", "provider": "local"}
  200 200 200 200 200 404 401  GET    W
  200 403 403 403 403 404 401  PATCH  W {"monitoring": false}
  200 200 200 200 200 404 401  GET    W/variables
  200 403 403 403 403 404 401  PATCH  W/variables {}
  200 200 200 200 200 404 401  GET    W/defaults
  200 403 403 403 403 404 401  PATCH  W/defaults {}
  200 200 200 200 200 404 401  GET    W/defaults/effective
  200 200 200 200 200 404 401  GET    W/overview
  200 403 403 403 403 404 401  GET    W/audit
  200 403 403 403 403 404 401  GET    W/audit/export

  200 200 200 200 200 404 401  GET    W/forms
  200 403 403 403 403 404 401  POST   W/form-preview {"schema": {"type": "object"}}
  201 403 403 403 403 404 401  PUT    W/forms/<name> {"schema": {"type": "object"}}
  200 200 200 200 200 404 401  GET    W/forms/<form>
  204 403 403 403 403 404 401  DELETE W/forms/<form>
  200 200 200 200 200 404 401  GET    W/forms/<form>/definition
  200 200 200 200 200 404 401  GET    W/forms/<form>/versions
  200 200 200 200 200 404 401  GET    W/forms/<form>/versions/<revision>
  200 403 403 403 403 404 401  POST   W/forms/<form>/versions/<revision>/restore
  200 200 200 200 200 404 401  GET    W/forms/<form>/schema
  200 200 200 200 200 404 401  POST   W/forms/<form>/validate {"spec": {}}
  200 200 200 200 200 404 401  POST   W/forms/<kind>/simulate {"spec": {}, "query": {"type": "cors", "origin": "https://example.com", "method": "GET"}}
  200 200 200 200 200 404 401  POST   W/forms/<kind>/import?filename=a.json {"tags": {"a": "b"}}
  200 200 200 200 200 404 401  GET    W/forms/<form>/export
  200 200 200 200 200 404 401  POST   W/forms/<form>/export {"spec": {}}

  200 200 200 200 200 404 401  GET    W/templates
  200 200 200 200 200 404 401  GET    W/templates/<template>
  200 403 403 403 403 404 401  PUT    W/templates/<template> {"content": "new"}
  204 403 403 403 403 404 401  DELETE W/templates/<template>
  200 200 200 200 200 404 401  GET    W/templates/<template>/versions
  200 200 200 200 200 404 401  GET    W/templates/<template>/versions/<revision>
  200 200 200 200 200 404 401  POST   W/templates/<template>/render {"spec": {}}
  200 200 200 200 200 404 401  POST   W/template-preview {"content": ""}

  200 200 200 200 200 404 401  GET    W/blueprints
  200 200 200 200 200 404 401  GET    W/blueprints/<builtInBlueprint>
  200 200 200 200 200 404 401  GET    W/extensions
  200 200 200 200 200 404 401  POST   W/extensions/validate {"type": "template", "files": {"a": ""}}
  200 200 200 200 200 404 401  POST   W/extensions/export {"extensions": [{"type": "template", "name": "<template>"}]}
  200 403 403 403 403 404 401  POST   W/extensions/import {"format": "formwork-extensions/1", "extensions": [{"type": "template", "name": "<name>", "files": {"a": ""}}]}
  200 200 200 403 403 404 401  POST   W/extensions/import?to=user {"format": "formwork-extensions/1", "extensions": [{"type": "template", "name": "<name>", "files": {"a": ""}}]}
  200 200 200 200 200 404 401  GET    W/extensions/<shared>/<extensionType>/<template>
  200 403 403 403 403 404 401  PUT    W/extensions/<shared>/<extensionType>/<template> {"files": {"a": "new"}}
  201 201 201 403 403 404 401  PUT    W/extensions/<own>/<extensionType>/<name> {"files": {"a": "new"}}
  204 403 403 403 403 404 401  DELETE W/extensions/<shared>/<extensionType>/<template>
  200 200 200 403 403 404 401  POST   W/extensions/<shared>/<extensionType>/<template>/copy?to=user
  200 403 403 403 403 404 401  POST   W/extensions/<shared>/<extensionType>/<template>/copy?to=workspace
  # The folder is empty, so whoever is let in gets a 404.
  404 403 403 403 403 404 401  POST   W/extensions/instance/form/<name>/move-resources

  200 200 200 200 200 404 401  GET    W/members
  200 403 403 403 403 404 401  PATCH  W/members/<member> {"role": "owner"}
  204 403 403 403 403 404 401  DELETE W/members/<member>
  200 403 403 403 403 404 401  POST   W/members/<member>/grants {"type": "kind", "kind": "*"}
  204 403 403 403 403 404 401  DELETE W/members/<member>/grants/<grant>
  204 204 204 204 403 404 401  DELETE W/membership
  200 403 403 403 403 404 401  GET    W/invitations
  201 403 403 403 403 404 401  POST   W/invitations {"email": "<address>", "role": "viewer"}
  204 403 403 403 403 404 401  DELETE W/invitations/<invitation>

  200 200 200 200 200 404 401  GET    W/connections
  201 403 403 403 403 404 401  POST   W/connections {"name": "<name>", "provider": "local"}
  200 200 200 200 200 404 401  GET    W/providers
  200 403 403 403 403 404 401  POST   W/connection-test {"provider": "local"}
  200 200 200 200 200 404 401  GET    W/connections/<connection>
  200 403 403 403 403 404 401  PATCH  W/connections/<folder> {"settings": {}}
  204 403 403 403 403 404 401  DELETE W/connections/<connection>
  200 403 403 403 403 404 401  POST   W/connections/<connection>/test {}
  200 200 200 403 403 404 401  GET    W/connections/<connection>/discover/<kind>
  # Let in, to learn that local files have no lists.
  404 404 404 404 404 404 401  GET    W/connections/<connection>/options/<kind>

  200 200 200 200 200 404 401  GET    W/resources
  201 201 201 403 403 404 401  POST   W/resources {"name": "<name>", "kind": "bucket", "connection": "local", "spec": {}}
  200 200 200 200 200 404 401  GET    R
  200 200 403 403 403 404 401  PATCH  R {"tags": {"a": "b"}}
  200 200 403 403 403 404 401  PATCH  R?dryRun=true {"tags": {"a": "b"}}
  204 204 403 403 403 404 401  DELETE R
  422 422 422 422 422 404 401  GET    R/observation
  201 201 403 403 403 404 401  POST   R/secrets {"value": "hidden"}
  200 200 200 200 200 404 401  GET    R/revisions
  200 200 200 200 200 404 401  GET    R/revisions/<revision>
  200 200 403 403 403 404 401  POST   R/revisions/<revision>/restore
  200 200 200 200 200 404 401  POST   W/resources/<bucket>/preflight {"origin": "https://example.com", "method": "GET"}
  200 200 200 200 200 404 401  POST   W/resources/<bucket>/impact {}
  200 200 200 200 200 404 401  GET    R/draft
  204 204 403 403 403 404 401  DELETE R/draft
  200 200 200 200 200 404 401  GET    R/draft/edits?draft=<draft>&after=0
  200 200 403 403 403 404 401  POST   R/draft/edits {"draft": "<draft>", "after": 0, "edits": []}
  204 204 204 204 403 404 401  POST   R/presence {"client": "abcdefgh", "state": "here"}
  200 200 200 200 200 404 401  GET    R/drift
  200 200 200 200 200 404 401  POST   R/drift
  200 200 403 403 403 404 401  POST   R/drift/accept
  200 200 403 403 403 404 401  POST   R/drift/revert

  # Whoever is let in learns that a bucket has none of these.
  422 422 422 422 422 404 401  GET    R/file
  422 422 403 403 403 404 401  PUT    R/file {}
  422 422 422 422 422 404 401  GET    R/access-keys
  422 422 403 403 403 404 401  POST   R/users/<name>/access-keys
  422 422 403 403 403 404 401  PATCH  R/users/<name>/access-keys/<name> {"status": "Active"}
  422 422 403 403 403 404 401  DELETE R/users/<name>/access-keys/<name>
  422 403 403 403 403 404 401  POST   R/s3-connection {"name": "<name>", "user": "app"}
  422 422 422 422 422 404 401  GET    R/client-configuration
  422 422 422 422 422 404 401  GET    R/usage
  422 422 422 422 422 404 401  GET    R/groups
  422 422 403 403 403 404 401  PUT    R/groups/<name>/members/<name>
  422 422 403 403 403 404 401  DELETE R/groups/<name>/members/<name>
  422 422 422 422 422 404 401  GET    R/policies/<name>/versions
  422 422 403 403 403 404 401  DELETE R/policies/<name>/versions/<name>
  422 422 422 422 422 404 401  GET    R/credentials
  422 422 422 422 422 404 401  GET    R/provisioning?environment=dev
  422 422 422 422 422 404 401  GET    R/provisioning/trace?environment=dev&key=a
  422 422 422 422 422 404 401  GET    R/provisioning/comparison
  200 200 200 200 200 404 401  GET    W/provisioning/variables
  200 200 200 200 200 404 401  POST   W/provisioning {"spec": {}, "environment": "dev"}
  200 200 200 200 200 404 401  POST   W/provisioning/trace {"spec": {"dev": {"a": 1}}, "environment": "dev", "key": "a"}
  200 200 200 200 200 404 401  POST   W/provisioning/comparison {"spec": {}}
  422 422 403 403 403 404 401  POST   R/credentials/reveal
  422 422 403 403 403 404 401  POST   R/credentials/reset
  422 422 422 422 422 404 401  GET    R/configuration
  422 422 422 422 422 404 401  POST   R/configuration {"spec": {}}
  422 422 422 422 422 404 401  GET    R/git-layer
  422 422 403 403 403 404 401  PUT    R/git-layer port: 80
  422 422 403 403 403 404 401  DELETE R/git-layer

  200 200 200 200 200 404 401  GET    W/deployments
  200 200 200 403 403 404 401  POST   W/deployments?dryRun=true {"name": "<name>", "blueprint": "<blueprint>", "connection": "local"}
  201 201 201 403 403 404 401  POST   W/deployment-drafts {"name": "<name>", "blueprint": "<blueprint>", "connection": "local"}
  200 200 200 200 200 404 401  GET    W/deployments/<deployment>
  204 204 403 403 403 404 401  DELETE W/deployments/<deployment>
  200 200 200 200 200 404 401  GET    W/deployments/<deployment>/runs
  200 200 403 403 403 404 401  POST   W/deployments/<deployment>/runs?dryRun=true {}
  200 200 200 200 200 404 401  GET    W/deployments/<deployment>/runs/<run>
  200 200 403 403 403 404 401  POST   W/deployments/<deployment>/teardown?dryRun=true
  200 200 200 200 200 404 401  GET    W/deployments/<deployment>/health
  200 200 200 200 200 404 401  GET    W/deployments/<deployment>/draft
  204 204 403 403 403 404 401  DELETE W/deployments/<deployment>/draft
  200 200 200 200 200 404 401  GET    W/deployments/<deployment>/draft/edits?draft=<wizardDraft>&after=0
  200 200 403 403 403 404 401  POST   W/deployments/<deployment>/draft/edits {"draft": "<wizardDraft>", "after": 0, "edits": []}
  200 200 403 403 403 404 401  POST   W/deployments/<deployment>/draft/blueprint
  200 200 403 403 403 404 401  POST   W/deployments/<deployment>/draft/runs?dryRun=true {"draft": "<wizardDraft>.0"}
  201 201 403 403 403 404 401  POST   W/deployments/<deployment>/secrets {"value": "secret"}
  204 204 204 204 403 404 401  POST   W/deployments/<deployment>/presence {"client": "abcdefgh", "state": "here"}
  # Only its authors may, and the token is its author's but cannot write.
  403 403 403 403 403 404 401  POST   W/deployments/<deployment>/reveal
  # Let in, to learn that its run has not failed.
  409 409 403 403 403 404 401  POST   W/deployments/<deployment>/retry
  409 409 403 403 403 404 401  POST   W/deployments/<deployment>/rollback
  202 202 403 403 403 404 401  POST   W/deployments/<awaiting>/approve
  200 200 403 403 403 404 401  POST   W/deployments/<awaiting>/reject {}

  200 200 200 200 200 404 401  GET    W/changes
  200 200 200 200 200 404 401  GET    W/changes/<change>
  # Let in, to learn that local files hold no objects.
  422 422 422 422 422 404 401  POST   W/changes/<change>/impact
  200 200 403 403 403 404 401  POST   W/changes/<change>/approve
  200 200 403 403 403 404 401  POST   W/changes/<change>/reject {}
  # Only its author may, and none of these is.
  403 403 403 403 403 404 401  POST   W/changes/<change>/withdraw
  200 200 200 200 200 404 401  GET    W/changes/<change>/comments
  201 201 201 201 403 404 401  POST   W/changes/<change>/comments {"text": "Why?"}
  200 200 200 200 200 404 401  GET    W/approval-rule
  200 403 403 403 403 404 401  PUT    W/approval-rule {"approvals": 0}
  200 200 200 200 200 404 401  GET    R/approval-rule
  200 403 403 403 403 404 401  PUT    R/approval-rule {"approvals": 0}

  200 403 403 403 403 404 401  GET    W/webhooks
  # The owner gets as far as the missing fields.
  422 403 403 403 403 404 401  POST   W/webhooks {}
  204 403 403 403 403 404 401  DELETE W/webhooks/<webhook>
  200 403 403 403 403 404 401  POST   W/webhooks/<webhook>/rotate
  202 403 403 403 403 404 401  POST   W/webhooks/<webhook>/test
  200 403 403 403 403 404 401  GET    W/webhooks/<webhook>/deliveries
  202 403 403 403 403 404 401  POST   W/webhooks/<webhook>/deliveries/<delivery>/redeliver
`;

/** At the server's root. Here the outsider counts, as an administrator. */
const DAEMON_ROUTES = `
  own edi ung vie tok out nob
  200 200 200 200 200 200 200  GET    /health
  200 200 200 200 200 200 401  GET    /info
  200 200 200 200 200 200 401  POST   /config/render {"language": "tera", "content": ""}
  403 403 403 403 403 200 401  POST   /config/render {"language": "nickel", "content": ""}
  403 403 403 403 403 200 401  POST   /config/render {"language": "kcl", "content": ""}
  200 200 200 200 200 200 401  GET    /config/stats
  403 403 403 403 403 200 401  POST   /config/stats/reset
`;

/** Server actions go by the session alone, so a token is no login to them. */
const ACTIONS = `
  own edi ung vie tok out nob
  200 200 403 403 401 404 401  CALL   planChange {"draft": "<draft>.0"}
  200 200 403 403 401 404 401  CALL   planChange {"restore": 1}
  200 200 403 403 401 404 401  CALL   planChange {"drift": "revert"}
  200 200 403 403 401 404 401  CALL   applyChange {"draft": "<draft>.0"}
  200 200 403 403 401 404 401  CALL   applyChange {"restore": 1}
  200 200 403 403 401 404 401  CALL   applyChange {"drift": "accept"}
`;

/** These change who the callers are, so they get callers of their own. */
const DISRUPTIVE = ["DELETE /session", "DELETE W/membership"];

function rowsOf(table) {
  const rows = table.matchAll(/^ +((?:\d{3} ){7}) (\w+) +(\S+) ?(.*)$/gm);
  return [...rows].map(([, statuses, method, target, body]) => ({
    statuses: statuses.trim().split(" ").map(Number),
    path: target
      .replace(/^R/, "W/resources/<resource>")
      .replace(/^W/, "/workspaces/team"),
    title: `${method} ${target}`,
    method,
    body,
  }));
}

const scene = await startScene();
const everyone = await scene.newCallers();

async function expectStatuses({ statuses, method, title }, attempt) {
  const callers = DISRUPTIVE.includes(title)
    ? await scene.newCallers()
    : everyone;
  for (const [index, [name, caller]] of Object.entries(callers).entries()) {
    const { status, detail } = await attempt(caller, (text) =>
      scene.fill(text, caller),
    );
    expect.soft(status, `${name}: ${detail}`).toBe(statuses[index]);
    if (method !== "GET" && status < 300) scene.reset();
  }
}

test.each([...rowsOf(ROUTES), ...rowsOf(DAEMON_ROUTES)])(
  "$title admits only whom it should",
  (row) =>
    expectStatuses(row, async ({ headers }, fill) => {
      const atRoot = daemonRoutes.some(({ path }) => path === row.path);
      const [handle, root] = atRoot
        ? [handleDaemon, ""]
        : [handleApi, API_ROOT];
      const response = await handle(
        new Request(settings().origin + root + (await fill(row.path)), {
          method: row.method,
          headers: { ...headers, "content-type": "application/json" },
          body: (await fill(row.body)) || undefined,
        }),
      );
      if (response.status >= 400) return response.json();
      await response.body?.cancel();
      return response;
    }),
);

test.each(rowsOf(ACTIONS))(
  "$title with $body admits only whom it should",
  (row) =>
    expectStatuses(row, async ({ headers }, fill) => {
      page.headers = { origin: settings().origin, ...headers };
      const { problem } = await actions[row.path]({
        workspace: "team",
        name: await fill("<resource>"),
        source: JSON.parse(await fill(row.body)),
        options: {},
      });
      return problem ?? { status: 200 };
    }),
);

test("the table has a row for every route, and for no other", () => {
  const shape = ({ method, path }) =>
    `${method} ${path.replace(/\?.*/, "").replace(/{\w+}|<\w+>|\bteam\b/g, "*")}`;
  expect(new Set(rowsOf(ROUTES + DAEMON_ROUTES).map(shape))).toEqual(
    new Set([...routes, ...daemonRoutes].map(shape)),
  );
});

async function sourcesIn(...folders) {
  const sources = [];
  for (const folder of folders) {
    for (const name of await readdir(folder, { recursive: true })) {
      if (!/(?<!\.test)\.tsx?$/.test(name)) continue;
      const path = `${folder}/${name}`;
      sources.push({ path, text: await readFile(path, "utf8") });
    }
  }
  return sources;
}

const pathsOf = (sources) => sources.map(({ path }) => path).sort();

test("the table has a row for every server action", async () => {
  const sources = await sourcesIn("app", "components", "forms", "lib");
  expect(
    pathsOf(sources.filter(({ text }) => /["']use server["']/.test(text))),
  ).toEqual(["app/w/[workspace]/resources/[name]/review/actions.ts"]);
  expect(new Set(rowsOf(ACTIONS).map(({ path }) => path))).toEqual(
    new Set(Object.keys(actions)),
  );
});

test("only the health check and the daemon's routes are served beside the API's routes", async () => {
  const handlers = (await sourcesIn("app")).filter(({ path }) =>
    /\/route\.tsx?$/.test(path),
  );
  expect(pathsOf(handlers)).toEqual([
    "app/api/health/route.ts",
    "app/api/v1/[...path]/route.ts",
    "app/config/[...path]/route.ts",
    "app/health/route.ts",
    "app/info/route.ts",
  ]);
});

test("every page of a workspace checks membership itself", async () => {
  const pages = (await sourcesIn("app/w")).filter(({ path }) =>
    /\/(page|layout)\.tsx$/.test(path),
  );
  const unguarded = pages.filter(
    ({ text }) => !/await require(Member|Resource)\(/.test(text),
  );
  expect(pages.length).toBeGreaterThan(10);
  expect(pathsOf(unguarded)).toEqual([]);
});
