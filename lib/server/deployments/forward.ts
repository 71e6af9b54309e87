import type { Component } from "@/lib/blueprints/schema";
import {
  outputsFor,
  unfold,
  type Unfolded,
  type WantedResource,
} from "@/lib/blueprints/unfold";
import { newId } from "../db/values";
import { Problem } from "../problem";
import { resourceById } from "../resources/resources";
import { attempt } from "./attempt";
import { runChecks, untilReady } from "./health";
import { holdingsOf, setHolding } from "./holdings";
import { knowledgeOf } from "./knowledge";
import { propose, proposeRelease, specFor } from "./proposal";
import type { Runner } from "./runner";
import { taskKeys } from "./tasks";
import { write } from "./write";

/** Each component starts once those that it requires are healthy. */
export async function goForward(runner: Runner): Promise<void> {
  const done = new Map<string, Unfolded>();
  const started = new Map<string, Promise<void>>();
  const errors: unknown[] = [];

  async function start(component: Component) {
    await Promise.all(
      Object.keys(component.requires).map((n) => started.get(n)),
    );
    // What has begun goes on to its end, but nothing new begins after a failure.
    if (errors.length > 0) return;
    try {
      done.set(component.name, await deploy(runner, component, done));
    } catch (error) {
      errors.push(error);
    }
  }

  for (const component of runner.run.request.blueprint.components) {
    started.set(component.name, start(component));
  }
  await Promise.all(started.values());
  if (errors.length > 0) throw errors[0];

  // Deleting cannot be undone, so it waits until all else has worked.
  for (const reviewed of runner.run.plan.resources) {
    if (reviewed.component === null) await release(runner, reviewed.name);
  }
}

async function deploy(
  runner: Runner,
  component: Component,
  done: Map<string, Unfolded>,
): Promise<Unfolded> {
  const key = taskKeys.check(component.name);
  const { unfolded: earlier } = runner.task(key);
  if (earlier) return earlier;

  const deadline = Date.now() + component.readyWithin * 1000;
  const outputs = outputsFor(component, done);
  const scope = { ...runner.run.request.scope, outputs };
  const unfolded = await unfold(component, scope, async (wanted) => {
    const resource = await resourceById(await apply(runner, wanted));
    // Its address and its keys exist only once it is ready.
    await attempt(runner, key, () =>
      untilReady(resource, deadline, (line) =>
        runner.record(key, { state: "running", say: [line] }),
      ),
    );
    return knowledgeOf(runner.deployment.id, component, wanted, resource);
  });

  await attempt(runner, key, async () => {
    await runner.record(key, { state: "running" });
    const checks = await runChecks(await runner.access(), unfolded.checks);
    const failed = checks.find(({ state }) => state !== "healthy");
    if (failed) {
      throw new Problem("conflict", `${failed.description}: ${failed.detail}`);
    }
    const say = checks.map(({ description }) => `${description}: yes.`);
    await runner.record(key, { state: "done", unfolded, say });
  });
  return unfolded;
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
      position: newId(),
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
    if (!held) {
      const say = ["It is no longer managed."];
      return runner.record(key, { state: "done", action: "delete", say });
    }

    const { holding } = held;
    const resource = await resourceById(held.resource.id);
    const written = await write(
      runner,
      key,
      async (access) => ({
        ...(await proposeRelease(access, deployment, resource, holding)),
        holding,
      }),
      reviewOf(runner, name),
    );
    const holder = { deploymentId: deployment.id, resourceId: resource.id };
    await runner.record(key, { state: "done", ...written }, (trx) =>
      setHolding(trx, holder, undefined),
    );
  });
}
