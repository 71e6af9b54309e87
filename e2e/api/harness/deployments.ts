import { expect, vi } from "vitest";
import { stringify } from "yaml";
import { succeeds, unique, type Client } from ".";

/** Adds a blueprint to a workspace, with all its inputs in one step. */
export async function addBlueprint(
  workspace: Client,
  { name = unique("blueprint"), inputs = {}, ...rest }: Record<string, unknown>,
) {
  const text = stringify(
    {
      name,
      title: "Test",
      providers: ["local", "s3"],
      steps: [{ id: "all", title: "All", inputs }],
      ...rest,
    },
    { aliasDuplicateObjects: false },
  );
  const files = { "blueprint.yaml": text };
  await succeeds(
    workspace.put(`/extensions/workspace/blueprint/${name}`, { files }),
  );
  return String(name);
}

/** The deployment once nothing runs, which has to be in this state. */
export async function reaches(deployment: Client, state: string) {
  await vi.waitFor(
    async () => {
      const { items } = await succeeds(deployment.get("/runs?limit=1"));
      expect(items[0]?.state).not.toBe("running");
    },
    { timeout: 30_000, interval: 100 },
  );
  const body = await succeeds(deployment.get());
  expect(body.state, body.run?.failure).toBe(state);
  return body;
}

/** Submits a deployment, by default on `local`, and does not wait for it. */
export async function startDeployment(
  workspace: Client,
  request: object,
  query = "",
) {
  const defaults = { name: unique("dep"), connection: "local" };
  const { name } = await succeeds(
    workspace.post(`/deployments${query}`, { ...defaults, ...request }),
  );
  return { ...workspace.at(`/deployments/${name}`), name: String(name) };
}
