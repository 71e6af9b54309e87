import { connect, testClient } from "../connections/client";
import { findConnection } from "../connections/connections";
import { openSettings } from "../connections/settings";
import type { Access } from "../workspaces/access";
import type { PlannedResource, RunPlan } from "./schemas";

const PASSED = {
  create: "The name is free, and its settings are valid.",
  update: "It exists, and the change fits its live state.",
  delete: "It was made by this deployment, and you may delete it.",
  none: "It already is as the blueprint wants it.",
};

export async function preflight(
  access: Access,
  resources: PlannedResource[],
): Promise<RunPlan["preflight"]> {
  const connections = new Set(resources.map(({ connection }) => connection));
  return [
    ...(await Promise.all([...connections].map((name) => test(access, name)))),
    ...resources.map(({ name, action, plan, problems }) => ({
      subject: name,
      ok: problems.length === 0,
      message:
        problems.join(" ") ||
        (plan || action === "none"
          ? PASSED[action]
          : "It is checked during the run, once the values that it needs are known."),
    })),
  ];
}

async function test(access: Access, name: string) {
  const subject = `Connection ${name}`;
  const row = await findConnection(access, name);
  if (!row) return { subject, ok: false, message: "It does not exist." };
  const names = { workspace: access.workspace.name, connection: name };
  const { ok, message } = await testClient(connect(names, openSettings(row)));
  return { subject, ok, message };
}
