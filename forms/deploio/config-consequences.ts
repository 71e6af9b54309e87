import { member, type Json, type Slot } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import { same } from "@/lib/patch/shape";
import { literal } from "@/lib/schema/describe";
import type { Consequence } from "@/lib/schema/form";
import { rowsAt, textAt } from "@/forms/loose-spec";
import { config } from "./config";
import { describeSize, SIZES } from "./sizes";
import { isSensitive } from "./variables";

/** `subject` is what the settings reach, in the singular: "the application". */
export function* configConsequences(
  before: Slot,
  after: Slot,
  subject: string,
): Iterable<Consequence> {
  const edit = (key: keyof typeof config.schema.shape) => ({
    from: member(before, key) ?? undefined,
    to: member(after, key) ?? undefined,
    path: ["config", key],
    subject,
  });
  yield* basicAuth(edit("enableBasicAuth"));
  yield* replicas(edit("replicas"));
  yield* size(edit("size"));
  yield* port(edit("port"));
  yield* probe(edit("healthProbe"));
  yield* deployJob(edit("deployJob"));
  yield* variableConsequences(before, after, ["config", "env"]);

  for (const [key, noun] of JOB_LISTS) {
    const kept = byName(after, key);
    for (const name of byName(before, key).keys()) {
      if (kept.has(name)) continue;
      const message = `The ${noun} ${literal(name)} no longer runs.`;
      yield notice(["config", key], message);
    }
  }
}

const JOB_LISTS = [
  ["workerJobs", "worker job"],
  ["scheduledJobs", "scheduled job"],
] as const;

interface Edit {
  from: Slot;
  to: Slot;
  path: Path;
  subject: string;
}

export function notice(path: Path, message: string): Consequence {
  return { effect: "notice", path, message };
}

function byName(parent: Slot, key: string): Map<string, Json> {
  const rows = rowsAt(parent, key).filter((row) => textAt(row, "name"));
  return new Map(rows.map((row) => [textAt(row, "name"), row]));
}

function* basicAuth({ from, to, path, subject }: Edit): Iterable<Consequence> {
  if (from === to) return;
  if (to === true) {
    const message = `Visitors and API clients of ${subject} need the basic auth password.`;
    yield { effect: "narrows", path, message };
  } else if (to === false) {
    const message = `Anyone can reach ${subject} without a password${from === true ? "" : ", even if basic auth was inherited until now"}.`;
    yield { effect: "widens", path, message };
  } else if (from === true) {
    const message = `Anyone can reach ${subject} without a password, unless basic auth is inherited.`;
    yield { effect: "widens", path, message };
  } else {
    yield notice(
      path,
      `If basic auth is inherited, visitors of ${subject} need its password.`,
    );
  }
}

function* replicas({ from, to, path, subject }: Edit) {
  if (from === to) return;
  if (to === 0) {
    yield notice(
      path,
      `With no replicas, ${subject} stops answering requests.`,
    );
  } else if (from === 0) {
    yield notice(path, `Replicas of ${subject} start again, and are billed.`);
  } else if (
    typeof to === "number" &&
    to > (typeof from === "number" ? from : 1)
  ) {
    yield notice(
      path,
      `Each of the ${to} replicas is billed. They share no memory or files.`,
    );
  }
}

function* size({ from, to, path, subject }: Edit) {
  const rank = (size: Slot) =>
    SIZES.indexOf(typeof size === "string" ? size : "");
  if (rank(from) === rank(to)) return;
  if (typeof to !== "string" || to === "") {
    yield notice(
      path,
      `The size of ${subject} is inherited, and may be as small as \`micro\`.`,
    );
  } else if (rank(to) > Math.max(rank(from), 0)) {
    yield notice(path, `Each replica is billed as ${describeSize(to)}.`);
  } else if (rank(to) >= 0 && rank(to) < rank(from)) {
    yield notice(
      path,
      `Each replica shrinks to ${describeSize(to)}. One that needs more memory is restarted.`,
    );
  }
}

function* port({ from, to, path, subject }: Edit) {
  if (from === to) return;
  const target = typeof to === "number" ? `port ${to}` : "the inherited port";
  yield notice(
    path,
    `Requests go to ${target}, and fail unless ${subject} listens there.`,
  );
}

function* probe({ from, to, path }: Edit) {
  const [was, is] = [from, to].map((probe) =>
    textAt(member(probe, "httpGet"), "path"),
  );
  if (was === is) return;
  yield notice(
    path,
    is
      ? `A replica is restarted whenever ${literal(is)} does not answer with a status from 200 to 399.`
      : "A replica that stops answering is no longer found by this health probe.",
  );
}

function* deployJob({ from, to, path }: Edit) {
  const [was, is] = [textAt(from, "command"), textAt(to, "command")];
  if (was === is) return;
  yield notice(
    path,
    is
      ? `${literal(is)} runs before every release, starting with the next. If it fails, the release does not go ahead.`
      : `${literal(was)} no longer runs before a release.`,
  );
}

/** `before` and `after` hold the list, under the last key of `path`. */
export function* variableConsequences(
  before: Slot,
  after: Slot,
  path: Path,
): Iterable<Consequence> {
  const key = String(path.at(-1));
  const now = byName(after, key);
  for (const [name, was] of byName(before, key)) {
    const is = now.get(name);
    if (is === undefined) {
      yield notice(
        path,
        `${literal(name)} is no longer set here. Code that needs it fails, unless it is set in another layer.`,
      );
    } else if (isSensitive(was) && !isSensitive(is)) {
      const message = `${literal(name)} is no longer a secret: everyone who sees this resource can read its new value.`;
      yield { effect: "widens", path, message };
    } else if (!isSensitive(was) && isSensitive(is) && textAt(was, "value")) {
      yield notice(
        path,
        `${literal(name)} becomes a secret, but its earlier value stays readable in the history. Give it a new one.`,
      );
    }
  }
}

export function changesConfig(before: Slot, after: Slot): boolean {
  return !same(config.shape, member(before, "config"), member(after, "config"));
}
