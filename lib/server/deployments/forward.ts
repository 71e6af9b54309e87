import type { Component } from "@/lib/blueprints/schema";
import {
  outputsFor,
  unfold,
  type Unfolded,
  type WantedResource,
} from "@/lib/blueprints/unfold";
import { isOutage } from "../db/outage";
import { Problem } from "../problem";
import { resourceById } from "../resources/resources";
import type { Access } from "../workspaces/access";
import { attempt } from "./attempt";
import { writeFile } from "./files";
import { runChecks, untilReady } from "./health";
import { holdingsOf, positionIn, setHolding } from "./holdings";
import { knowledgeOf } from "./knowledge";
import { propose, proposeNothing, proposeRelease, specFor } from "./proposal";
import type { Runner } from "./runner";
import { taskKeys } from "./tasks";
import { write } from "./write";

/** Each component starts once those that it requires are healthy. */
export async function goForward(runner: Runner): Promise<void> {
  const done = new Map<string, Unfolded>();
  const started = new Map<string, Promise<void>>();
  const errors: unknown[] = [];

  async function start(component: Component) {
    const { name, requires } = component;
    await Promise.all(Object.keys(requires).map((one) => started.get(one)));
    const key = taskKeys.check(name);
    try {
      // What has begun goes on to its end, but nothing new begins after a failure.
      if (errors.length === 0 || isUnderWay(runner, name)) {
        await attempt(runner, key, () => deploy(runner, component, done));
      }
      const { unfolded } = runner.task(key);
      if (unfolded) done.set(name, unfolded);
    } catch (error) {
      errors.push(error);
    }
  }

  for (const component of runner.run.request.blueprint.components) {
    started.set(component.name, start(component));
  }
  await Promise.all(started.values());
  // After an outage the journal may be behind, so the run must not end on it.
  if (errors.length > 0) throw errors.find(isOutage) ?? errors[0];

  // Deleting cannot be undone, so it waits until all else has worked.
  for (const reviewed of runner.run.plan.resources) {
    if (reviewed.component === null) await release(runner, reviewed.name);
  }
}

/** As it is when a crash caught it in the middle of a task. */
function isUnderWay({ tasks }: Runner, name: string): boolean {
  return [...tasks.values()].some(
    ({ component, state }) => component === name && state === "running",
  );
}

/** Whatever fails here, outside a resource's own task, fails the component's last. */
async function deploy(
  runner: Runner,
  component: Component,
  done: Map<string, Unfolded>,
): Promise<void> {
  const key = taskKeys.check(component.name);
  const deadline = Date.now() + component.readyWithin * 1000;
  const outputs = outputsFor(component, done);
  const scope = { ...runner.run.request.scope, outputs };
  const unfolded = await unfold(component, scope, async (wanted) => {
    if (runner.task(key).state !== "pending") {
      await runner.record(key, { state: "pending" });
    }
    const resource = await resourceById(await apply(runner, wanted));
    if (resource.removedAt) {
      const detail = `"${resource.name}" is no longer managed. Review the deployment again.`;
      throw new Problem("conflict", detail);
    }
    // Its address and its keys exist only once it is ready.
    await untilReady(resource, deadline, (line) =>
      runner.record(key, { state: "running", say: [line] }),
    );
    return knowledgeOf(runner.deployment.id, component, wanted, resource);
  });

  await runner.record(key, { state: "running" });
  // A value that was pending may be one that its file cannot take.
  for (const file of unfolded.files) writeFile(file);
  const checks = await runChecks(await runner.access(), unfolded.checks);
  const failed = checks.find(({ state }) => state !== "healthy");
  if (failed) {
    throw new Problem("conflict", `${failed.description}: ${failed.detail}`);
  }
  const say = checks.map(({ description }) => `${description}: yes.`);
  await runner.record(key, { state: "done", unfolded, say });
}

function reviewOf({ run }: Runner, name: string) {
  return run.plan.resources.find((resource) => resource.name === name);
}

/** Gives the resource's ID. */
async function apply(runner: Runner, given: WantedResource): Promise<string> {
  const { deployment } = runner;
  const { name, connection = deployment.connection } = given;
  const key = taskKeys.resource(name);

  await attempt(runner, key, async () => {
    const written = await write(
      runner,
      key,
      (access) => propose(access, deployment, { ...given, connection }),
      reviewOf(runner, name),
    );
    const { resourceId } = written;
    const { action, before = {}, holding } = runner.task(key);
    const next = {
      position: holding?.position ?? positionIn(runner.run, name),
      created: holding?.created ?? action === "create",
      found: holding?.found ?? before,
      spec: await specFor(
        deployment,
        await resourceById(resourceId),
        given.spec,
      ),
    };
    await runner.record(key, { state: "done", ...written }, (trx) =>
      setHolding(trx, { deploymentId: deployment.id, resourceId }, next),
    );
  });
  return runner.task(key).resourceId ?? "";
}

async function release(runner: Runner, name: string): Promise<void> {
  const { deployment } = runner;
  const key = taskKeys.resource(name);
  await attempt(runner, key, async () => {
    const held = (await holdingsOf(deployment.id)).find(
      ({ resource }) => resource.name === name,
    );
    // Without a holding, it may be this very task that took the resource away.
    const { resourceId = held?.resource.id } = runner.task(key);
    if (!resourceId) {
      const say = ["It is no longer managed."];
      return runner.record(key, { state: "done", action: "none", say });
    }

    const resource = await resourceById(resourceId);
    const make = async (access: Access) => {
      if (!held) return proposeNothing(resource);
      const { holding } = held;
      const proposal = proposeRelease(access, deployment, resource, holding);
      return { ...(await proposal), holding };
    };
    const written = await write(runner, key, make, reviewOf(runner, name));
    await runner.record(key, { state: "done", ...written }, (trx) =>
      setHolding(trx, { deploymentId: deployment.id, resourceId }, undefined),
    );
  });
}
