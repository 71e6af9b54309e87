import { equal, member, type JsonObject } from "@/lib/patch/json";
import { memberShape, same } from "@/lib/patch/shape";
import { literal } from "@/lib/schema/describe";
import type { Context } from "@/lib/schema/field";
import type { Consequence } from "@/lib/schema/form";
import { rowsAt, textAt } from "@/forms/loose-spec";
import { application } from "./application";
import {
  changesConfig,
  configConsequences,
  notice,
  variableConsequences,
} from "./config-consequences";
import { withoutCredentials } from "./git-url";

const BUILD_INPUTS = [
  "language",
  "buildpackStack",
  "dockerfileBuild",
  "buildEnv",
];

export function applicationConsequences(
  before: JsonObject,
  after: JsonObject,
  context: Context,
): Consequence[] {
  return [
    ...pausing(before, after),
    ...configConsequences(before.config, after.config, "the application"),
    ...hosts(before, after),
    ...source(before, after),
    ...variableConsequences(before, after, ["buildEnv"]),
    ...services(before, after),
    ...passwordChange(before, after),
    ...(context.live ? rollout(before, after) : []),
  ];
}

function* pausing(before: JsonObject, after: JsonObject) {
  const paused = after.paused === true;
  if (paused === (before.paused === true)) return;
  yield notice(
    ["paused"],
    paused
      ? "The application stops, with all of its jobs, and answers no requests. Billing stops too."
      : "The application and its jobs start again, and are billed.",
  );
}

function* hosts(before: JsonObject, after: JsonObject): Iterable<Consequence> {
  const names = (spec: JsonObject) =>
    new Set(rowsAt(spec, "hosts").filter((host) => typeof host === "string"));
  const [was, is] = [names(before), names(after)];
  const path = ["hosts"];

  for (const host of was) {
    if (is.has(host)) continue;
    const message = `The application no longer answers at ${literal(host)}. Remove its DNS records too.`;
    yield { effect: "narrows", path, message };
  }
  for (const host of is) {
    if (was.has(host)) continue;
    yield notice(
      path,
      `${literal(host)} needs DNS records. No certificate is issued until every custom host points at Deploio.`,
    );
  }
}

function* source(before: JsonObject, after: JsonObject): Iterable<Consequence> {
  const [was, is] = [textAt(before.git, "url"), textAt(after.git, "url")];
  if (was === "" || is === "") return;
  if (was !== is) {
    yield {
      effect: "widens",
      path: ["git", "url"],
      message: `Code from ${literal(withoutCredentials(is))} runs with the application's variables, secrets included.`,
    };
  }

  const [from, to] = [member(before.git, "auth"), member(after.git, "auth")];
  if (!from || equal(from, to)) return;
  yield notice(
    ["git", "auth"],
    !to
      ? "Deploio fetches the code without credentials, so builds fail unless the repository is public."
      : "The git credentials are replaced. Builds fail if the new ones cannot read the repository.",
  );
}

function* services(
  before: JsonObject,
  after: JsonObject,
): Iterable<Consequence> {
  const targets = (spec: JsonObject) =>
    rowsAt(spec, "services").map((row) => member(row, "target"));
  const only = (these: JsonObject, those: JsonObject) =>
    targets(these)
      .filter((target) => !targets(those).some((other) => equal(target, other)))
      .map((target) => textAt(target, "name"))
      .filter(Boolean);

  const path = ["services"];
  for (const name of only(after, before)) {
    const message = `The application is connected to the service ${literal(name)}.`;
    yield { effect: "widens", path, message };
  }
  for (const name of only(before, after)) {
    const message = `The application is no longer connected to the service ${literal(name)}.`;
    yield { effect: "narrows", path, message };
  }
}

function* passwordChange(
  before: JsonObject,
  after: JsonObject,
): Iterable<Consequence> {
  const key = "basicAuthPasswordChange";
  const time = textAt(after, key);
  if (time === "" || time === textAt(before, key)) return;
  const message = `The current basic auth password stops working at ${literal(time)}.`;
  yield { effect: "narrows", path: [key], message };
}

function* rollout(before: JsonObject, after: JsonObject) {
  if (before.git === undefined || after.paused === true) return;
  const rebuilds =
    ["url", "revision", "subPath"].some(
      (key) => textAt(before.git, key) !== textAt(after.git, key),
    ) ||
    BUILD_INPUTS.some(
      (key) =>
        !same(memberShape(application.shape, key), before[key], after[key]),
    );
  if (rebuilds) {
    yield notice(
      [],
      "Deploio builds the application again, and releases it if the build succeeds.",
    );
  } else if (changesConfig(before, after)) {
    yield notice(
      ["config"],
      "Deploio makes a new release, which replaces the running replicas.",
    );
  }
}
