import { setTimeout as sleep } from "node:timers/promises";
import { lookUp } from "@/lib/blueprints/scope";
import type { HealthCheck } from "@/lib/blueprints/unfold";
import { equal } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { simulate } from "../api/simulate";
import { retrying } from "../changes/retry";
import { checkDrift } from "../drift/drift";
import { Problem } from "../problem";
import { getResourceRow, type ResourceRow } from "../resources/resources";
import { targetOf } from "../resources/target";
import type { Access } from "../workspaces/access";
import { explained } from "./explain";
import { getDeploymentRow, lastSuccess, latestRun, type RunRow } from "./rows";
import type { Health } from "./schemas";
import { readTasks } from "./tasks";

type Check = Health["checks"][number];
type Verdict = Pick<Check, "state" | "detail">;

const FIRST_PAUSE = 100;
const LONGEST_PAUSE = 5_000;

async function readiness(resource: ResourceRow): Promise<Verdict> {
  const { driver, id } = await targetOf(resource);
  const observed = await retrying(async () => driver.observe?.(id));
  if (!observed) return { state: "healthy" };
  const { phase, label } = observed.state;
  const detail = [`Its state is ${literal(label)}.`, ...observed.messages];
  const state =
    phase === "working" ? phase : phase === "failing" ? "unhealthy" : "healthy";
  return { state, detail: detail.join(" ") };
}

export async function untilReady(
  resource: ResourceRow,
  deadline: number,
  say: (line: string) => Promise<void>,
): Promise<void> {
  let told: string | undefined;
  for (let pause = FIRST_PAUSE; ; pause = Math.min(2 * pause, LONGEST_PAUSE)) {
    const { state, detail } = await readiness(resource);
    if (state === "healthy") return;
    if (state === "unhealthy" || Date.now() >= deadline) {
      const fault = state === "working" ? "is not ready in time" : "is failing";
      throw new Problem(
        "provider-failed",
        `"${resource.name}" ${fault}. ${detail}`,
      );
    }
    if (detail !== told) await say(`Waiting for ${resource.name}. ${detail}`);
    told = detail;
    await sleep(pause);
  }
}

async function judged(
  resource: string,
  description: string,
  judge: () => Promise<Verdict>,
): Promise<Check> {
  try {
    return { resource, description, ...(await judge()) };
  } catch (error) {
    const detail = explained(error).join(" ");
    return { resource, description, state: "unhealthy", detail };
  }
}

/** Puts each of a blueprint's questions to the resource as its provider has it. */
export function runChecks(access: Access, checks: HealthCheck[]) {
  return Promise.all(
    checks.map(({ resource, description, query, expect }) =>
      judged(resource, description, async () => {
        const target = await targetOf(await getResourceRow(access, resource));
        const spec = (await target.read()) ?? {};
        const { form, id: name } = target;
        const answer = await simulate(form, { spec, query, name });
        const wrong = Object.keys(expect).find(
          (key) => !equal(lookUp(answer, key), expect[key]),
        );
        if (wrong === undefined) return { state: "healthy" };
        const [found, wanted] = [lookUp(answer, wrong), expect[wrong]].map(
          (value) => literal(JSON.stringify(value ?? null)),
        );
        const detail = `${literal(wrong)} is ${found}, not ${wanted}.`;
        return { state: "unhealthy", detail };
      }),
    ),
  );
}

const DRIFT = {
  drifted: "It was changed outside Formwork.",
  missing: "It no longer exists at its provider.",
  unreadable: "It could not be read.",
};

/** The other checks are those of the last success, which may be none. */
function unfinished(resource: string, run: RunRow | undefined): Check[] {
  const check = { resource, description: "Its last run came to its end" };
  if (run?.state === "running") return [{ ...check, state: "working" }];
  if (run?.state !== "failed") return [];
  return [{ ...check, state: "unhealthy", detail: run.failure ?? undefined }];
}

export async function healthOf(access: Access, name: string): Promise<Health> {
  const deployment = await getDeploymentRow(access, name);
  const run = await lastSuccess(deployment);
  const tasks = run ? await readTasks(run.id) : [];
  const components = tasks.flatMap(({ unfolded }) => unfolded ?? []);

  const standing = components
    .flatMap(({ resources }) => resources)
    .map((name) =>
      judged(name, "It is ready, and as it was applied", async () => {
        const resource = await getResourceRow(access, name);
        const { state, message } = await checkDrift(resource);
        if (state === "none") return readiness(resource);
        return { state: "unhealthy", detail: message ?? DRIFT[state] };
      }),
    );
  const asked = components.flatMap(({ checks }) => checks);
  const checks = [
    ...unfinished(name, await latestRun(deployment)),
    ...(await Promise.all(standing)),
    ...(await runChecks(access, asked)),
  ];
  const worst = (["unhealthy", "working"] as const).find((state) =>
    checks.some((check) => check.state === state),
  );
  return { state: worst ?? "healthy", checks };
}
