import { describe, expect, test, vi } from "vitest";
import { standIn } from "@/e2e/stand-in-program";
import { handleDaemon } from "@/lib/server/api/handle";
import { daemonRoutes } from "@/lib/server/api/routes/daemon";
import { settings } from "@/lib/server/settings";
import {
  addResource,
  addUser,
  addWorkspace,
  client,
  fails,
  startFormwork,
  succeeds,
} from "./harness";

const { admin, workspace } = await startFormwork();

async function daemon(path, body, { token = admin.token, headers } = {}) {
  const response = await handleDaemon(
    new Request(settings().origin + path, {
      method: body === undefined ? "GET" : "POST",
      headers: {
        authorization: `Bearer ${token}`,
        "content-type": "application/json",
        ...headers,
      },
      body: typeof body === "string" ? body : JSON.stringify(body),
    }),
  );
  const answer = await response.json();
  if (response.ok) {
    const { responses } = daemonRoutes.find((route) => route.path === path);
    expect(answer).toEqual(responses[200].parse(answer));
  }
  return { status: response.status, body: answer };
}

const tera = (content, context) =>
  succeeds(daemon("/config/render", { language: "tera", content, context }));
const stats = () => succeeds(daemon("/config/stats"));
const reset = () => succeeds(daemon("/config/stats/reset", {}));

describe("the daemon's routes", () => {
  test("render, answer 200 for a faulty template, and count both", async () => {
    expect(await reset()).toMatchObject({ status: "success" });
    const template = "port={{ port | default(value=80) }}\n";
    expect(await tera(template, { port: 8080 })).toEqual({
      rendered: "port=8080\n",
      error: null,
      language: "tera",
      execution_time_ms: expect.any(Number),
    });
    expect((await tera(template, { port: 8080 })).rendered).toBe("port=8080\n");
    expect((await tera(template, null)).rendered).toBe("port=80\n");
    expect(await tera("\n{{ port }}")).toMatchObject({
      rendered: null,
      error: expect.stringMatching(/^Line 2: `port` is not defined/),
    });
    expect(await stats()).toMatchObject({
      total_renders: 4,
      successful_renders: 3,
      failed_renders: 1,
      tera_renders: 4,
      tera_cache_hits: 1,
      kcl_renders: 0,
    });
    await reset();
    expect(new Set(Object.values(await stats()))).toEqual(new Set([0]));
  });

  test("never cache what depends on the time or on chance", async () => {
    await reset();
    for (const content of ["{{ now() }}", "{{ get_random(end=9) }}"]) {
      await tera(content);
      await tera(content);
    }
    expect(await stats()).toMatchObject({
      successful_renders: 4,
      tera_cache_hits: 0,
    });
  });

  test("keep the server's environment from templates", async () => {
    const content = "{{ get_env(name='FORMWORK_DATA_DIR', default='unset') }}";
    expect((await tera(content)).rendered).toBe("unset");
  });

  test.each([
    ["broken JSON", "{"],
    ["no body", ""],
    ["a list", []],
    ["no content", { language: "tera" }],
    ["an unknown language", { language: "jinja", content: "" }],
    [
      "a context that is a list",
      { language: "tera", content: "", context: [] },
    ],
    ["deep nesting", "[".repeat(100)],
    ["another content type", "a=1", { "content-type": "text/plain" }],
  ])("answer 400 for %s", async (_, body, headers) => {
    const problem = await fails(
      daemon("/config/render", body, { headers }),
      400,
    );
    expect(problem.error).toBe(problem.detail);
  });

  test("hold a body to the API's limit", async () => {
    await fails(daemon("/config/render", " ".repeat(11 * 2 ** 20)), 413);
  });

  test("run Nickel for an administrator, and keep its cached result from others", async () => {
    const request = { language: "nickel", content: "{ a = 1 }", name: "app" };
    const render = (options) => daemon("/config/render", request, options);
    vi.stubEnv("NICKEL_PATH", "/nowhere/nickel");
    expect(await succeeds(render())).toMatchObject({
      rendered: null,
      error: expect.stringContaining("Install `nickel`"),
    });
    expect((await succeeds(daemon("/info"))).available).not.toContain("nickel");

    vi.stubEnv("NICKEL_PATH", (await standIn("nickel", 'cat "$4"')).file);
    await reset();
    for (let run = 0; run < 2; run++)
      expect((await succeeds(render())).rendered).toBe("{ a = 1 }");
    await fails(render({ token: (await addUser()).token }), 403);
    expect(await stats()).toMatchObject({
      nickel_renders: 2,
      nickel_cache_hits: 1,
    });
    expect((await succeeds(daemon("/info"))).available).toContain("nickel");
  });

  test("are in the OpenAPI document", async () => {
    const { paths } = await succeeds(client().get("/openapi.json"));
    expect(paths["/config/render"].post.requestBody).toBeDefined();
    expect(paths["/health"].get.security).toEqual([]);
  });
});

describe("a workspace's templates", () => {
  test("are versioned, guarded by If-Match and audited", async () => {
    const team = await addWorkspace(admin.api);
    const template = team.at("/templates/app.conf");
    const atVersion = (version) =>
      template.with({ "if-match": `"${version}"` });
    const created = await template.put("", { content: "one" });
    expect([created.status, created.headers.get("etag")]).toEqual([201, '"1"']);
    await fails(
      template.with({ "if-none-match": "*" }).put("", { content: "" }),
      412,
    );

    const second = { content: "two\0", description: "For nginx" };
    await succeeds(atVersion(1).put("", second));
    await succeeds(template.put("", second));
    await fails(atVersion(1).put("", { content: "three" }), 412, "stale");
    await fails(atVersion(1).delete(), 412, "stale");
    expect(await succeeds(template.get())).toMatchObject({
      ...second,
      version: 2,
    });
    expect((await succeeds(team.get("/templates"))).items).toHaveLength(1);
    await fails(workspace.get("/templates/app.conf"), 404);

    await succeeds(atVersion(2).delete());
    await fails(template.post("/render", { spec: {} }), 404);
    expect((await succeeds(template.get("/versions"))).items).toHaveLength(2);
    expect((await succeeds(template.get("/versions/1"))).content).toBe("one");
    const { items } = await succeeds(team.get("/audit"));
    expect(items.slice(0, 3).map(({ action }) => action)).toEqual([
      "template.deleted",
      "template.updated",
      "template.created",
    ]);
  });

  test("are refused with a bad name, or with a syntax error and its line", async () => {
    await fails(workspace.put("/templates/a%20b", { content: "" }), 422);
    const refused = workspace.put("/templates/bad", {
      content: "\n{% if a %}",
    });
    expect(await fails(refused, 422)).toMatchObject({ line: 2 });
  });

  test("render a resource or a given spec, with the workspace's variables", async () => {
    await succeeds(workspace.patch("/variables", { env: { STAGE: "prod" } }));
    const { name } = await addResource(workspace, {
      spec: { tags: { team: "web" } },
    });
    const template = workspace.at("/templates/tags.txt");
    const content =
      "{{ spec.tags.team }} {{ env.STAGE }} {{ get_env(name='STAGE') }} {{ workspace.name }}\n{{ name }} {{ kind }}";
    await succeeds(template.put("", { content }));

    expect(
      await succeeds(template.post("/render", { resource: name })),
    ).toEqual({
      filename: `${name}.tags.txt`,
      text: `web prod prod team\n${name} bucket`,
      warnings: [],
    });
    const spec = { tags: { team: "ops" } };
    const draft = await succeeds(
      template.post("/render", { resource: name, spec }),
    );
    expect(draft.text).toBe(`ops prod prod team\n${name} bucket`);
    expect(await fails(template.post("/render", { spec }), 422)).toMatchObject({
      line: 2,
    });
    await fails(template.post("/render", {}), 422);
    await fails(template.post("/render", { resource: "gone" }), 404);
  });

  test("are previewed unsaved, and see a secret only as its reference", async () => {
    const schema = {
      type: "object",
      properties: { token: { type: "string", writeOnly: true } },
    };
    await succeeds(workspace.put("/forms/service", { schema }));
    const { name: resource } = await addResource(workspace, {
      kind: "service",
      spec: { token: "hunter2" },
    });
    const preview = (body) =>
      succeeds(workspace.post("/template-preview", body));

    const { text } = await preview({
      content: "{{ __tera_context }}",
      resource,
    });
    expect(JSON.parse(text).spec.token).toMatch(/^secret:\/\//);
    expect(text).not.toContain("hunter2");
    expect(await preview({ content: "{{ spec.a }}" })).toEqual({
      text: null,
      error: null,
    });
    expect(
      (await preview({ content: "\n{{ spec.a }}", resource })).error,
    ).toEqual({
      line: 2,
      message: expect.stringContaining("`spec.a` is not defined"),
    });
  });
});
