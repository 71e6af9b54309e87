import { addResource, succeeds, unique, type Client } from ".";
import { addBlueprint, startDeployment } from "./deployments";
import { addConnection, startS3 } from "./s3";
import { corsRule } from "./specs";

/** A component with one bucket, which is named after the deployment and itself. */
export const bucketComponent = (
  name: string,
  { requires = "", spec = {}, resource = {}, ...more } = {},
) => ({
  name,
  title: name,
  requires: requires ? { [requires]: "*" } : {},
  resources: [
    {
      id: "it",
      name: `{{deployment.name}}-${name}`,
      kind: "bucket",
      spec: { tags: { note: "{{answers.note}}" }, ...spec },
      ...resource,
    },
  ],
  outputs: { id: { label: name, value: "{{resources.it.id}}" } },
  ...more,
});

export const NOTE = { note: { type: "string", default: "first" } };

/** A chain, `base`, `shared`, `top` and optionally `extra`, listed out of order. */
export const STACK = {
  name: "stack",
  inputs: { ...NOTE, extra: { type: "boolean", default: false } },
  components: [
    bucketComponent("extra", {
      requires: "top",
      when: { "answers.extra": true },
    }),
    bucketComponent("top", {
      requires: "shared",
      spec: {
        tags: { note: "{{answers.note}}", on: "{{outputs.shared.id}}" },
      },
    }),
    bucketComponent("shared", {
      requires: "base",
      resource: { extend: true },
      spec: { cors: [corsRule("ours")] },
    }),
    bucketComponent("base"),
  ],
};

/** What `shared` holds before the stack adds to it. */
export const FOUND = {
  cors: [corsRule("theirs")],
  tags: { note: "theirs", owner: "them" },
};

const PARTS = ["base", "shared", "top", "extra"];

/** A place for one deployment: an S3 server of its own, with `shared` adopted. */
export async function addSite(workspace: Client, definition?: object) {
  const blueprint = definition
    ? await addBlueprint(workspace, { inputs: NOTE, ...definition })
    : STACK.name;
  const name = unique("site");
  const s3 = await startS3();
  const connection = await addConnection(workspace, s3.settings);
  const of = (part: string) => `${name}-${part}`;
  s3.addBucket(of("shared"), FOUND);
  const adopt = of("shared");
  await addResource(workspace, { name: adopt, connection, adopt });

  const live = (part: string) => s3.configuration(of(part));
  const resource = (part: string) => workspace.at(`/resources/${of(part)}`);
  const request = { name, blueprint, connection };
  return {
    ...workspace.at(`/deployments/${name}`),
    name,
    s3,
    request,
    of,
    live,
    resource,
    confirm: `?confirm=${name}`,
    deploy: (more = {}, by = workspace) =>
      startDeployment(by, { ...request, ...more }),
    as: (member: { workspace: Client }) =>
      member.workspace.at(`/deployments/${name}`),

    /** As in `PUT base tags`, from the write numbered `from` on. */
    writes: (from = 0) =>
      s3.writes
        .slice(from)
        .map(({ method, bucket, part = "" }) =>
          `${method} ${bucket.slice(name.length + 1)} ${part}`.trim(),
        ),

    /** Each bucket as the provider has it, and as the workspace does. */
    async state() {
      const state: Record<string, unknown> = {};
      for (const part of PARTS) {
        const { body } = await resource(part).get();
        state[part] = { live: live(part), spec: body.spec };
      }
      return state;
    },

    held: async () =>
      (await succeeds(workspace.get(`/deployments/${name}`))).resources.map(
        (resource: string) => resource.slice(name.length + 1),
      ),
  };
}
