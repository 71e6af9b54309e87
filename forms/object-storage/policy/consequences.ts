import type { Statement } from "@/forms/bucket/policy/statement";
import { literals } from "@/forms/bucket/wording";
import { equal, member, type JsonObject, type Slot } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Consequence } from "@/lib/schema/form";
import { listed } from "@/lib/schema/messages";
import {
  attachedTo,
  attachmentsIn,
  HOLDERS,
  namedRows,
  rowsOnlyIn,
} from "../spec";
import { gains, statementsIn } from "./breadth";
import { BUILT_IN } from "./built-in";
import { describeDocument, describeStatement } from "./describe";
import { isOversized } from "./rules";

/** Who may do more or less, through an edited policy or an attachment. */
export function* accessConsequences(
  before: JsonObject,
  after: JsonObject,
): Iterable<Consequence> {
  yield* editedPolicies(before, after);
  yield* changedAttachments(before, after);
  yield* deletedGroups(before, after);
}

function* editedPolicies(
  before: JsonObject,
  after: JsonObject,
): Iterable<Consequence> {
  const earlier = namedRows(before, "policies");
  for (const { name, row, index } of namedRows(after, "policies").values()) {
    const from = member(earlier.get(name)?.row, "document");
    const to = member(row, "document");
    if (from === undefined || equal(from, to)) continue;

    const path = ["policies", index, "document"];
    const subject = `The policy ${literal(name)}${heldBy(after, name)}`;
    if (isOversized(from) || isOversized(to)) {
      const message = `${subject} is too long to compare, and may allow more.`;
      yield { effect: "widens", path, message };
      continue;
    }

    const [old, now] = [statementsIn(from), statementsIn(to)];
    const more = gains(old, now);
    if (more.any) {
      const changes = [
        ...more.allowed.map((statement) => `now ${inBrief(statement)}`),
        ...more.lifted.map((statement) => `no longer ${inFull(statement)}`),
      ];
      const message = `${subject} gets broader: it ${firstFew(changes)}.`;
      yield { effect: "widens", path, message };
    }
    const less = gains(now, old);
    if (less.any) {
      const changes = [
        ...less.allowed.map((statement) => `no longer ${inFull(statement)}`),
        ...less.lifted.map((statement) => `now ${inBrief(statement)}`),
      ];
      const message = `${subject} gets narrower: it ${firstFew(changes)}.`;
      yield { effect: "narrows", path, message };
    }
  }
}

const inBrief = ({ meaning }: Statement) => describeStatement(meaning, 4);

/** Part of such a statement may still hold. */
const inFull = (statement: Statement) =>
  inBrief(statement).replace(" ", " all of: ");

function firstFew(changes: string[]): string {
  const more = changes.length > 3 ? "; and more" : "";
  return changes.slice(0, 3).join("; ") + more;
}

function heldBy(spec: JsonObject, policy: string): string {
  const attachments = attachmentsIn(spec).filter((a) => a.policy === policy);
  const holders = HOLDERS.flatMap(({ noun }) => {
    const names = attachments.filter((a) => a.noun === noun);
    if (names.length === 0) return [];
    const plural = names.length > 1 ? "s" : "";
    return `the ${noun}${plural} ${literals(names.map((a) => a.holder))}`;
  });
  return holders.length > 0 ? `, attached to ${listed(holders)},` : "";
}

/** Looks a policy up by name, among a spec's own and the built-in ones. */
function catalogue(spec: JsonObject) {
  const own = namedRows(spec, "policies");
  return (name: string) => {
    const document: Slot = member(own.get(name)?.row, "document");
    const builtIn = BUILT_IN.get(name);
    const known = document ?? builtIn?.document;
    if (known === undefined || isOversized(known)) return undefined;
    const does = builtIn?.does ?? describeDocument(known);
    return { does, statements: statementsIn(known) };
  };
}

function* changedAttachments(
  before: JsonObject,
  after: JsonObject,
): Iterable<Consequence> {
  const [then, now] = [catalogue(before), catalogue(after)];

  for (const { part, noun } of HOLDERS) {
    const earlier = namedRows(before, part);
    for (const { name, row, index } of namedRows(after, part).values()) {
      const had = attachedTo(earlier.get(name)?.row);
      const has = attachedTo(row);
      if (equal(had, has)) continue;

      const path = [part, index, "policies"];
      const subject = `The ${noun} ${literal(name)}`;
      const old = had.flatMap((policy) => then(policy)?.statements ?? []);
      const held = has.flatMap((policy) => now(policy)?.statements ?? []);
      // A denial that goes takes nothing off the gain that is judged here.
      const allowed = old.filter(({ effect }) => effect === "Allow");

      for (const policy of has.filter((policy) => !had.includes(policy))) {
        const { does, statements } = now(policy) ?? UNKNOWN;
        const message = `${subject} gets the policy ${literal(policy)}, which ${does}.`;
        if (!statements || gains(allowed, statements).any) {
          yield { effect: "widens", path, message };
        } else if (statements.some(({ effect }) => effect === "Deny")) {
          yield { effect: "narrows", path, message };
        }
      }

      for (const policy of had.filter((policy) => !has.includes(policy))) {
        const { does, statements } = then(policy) ?? UNKNOWN;
        const message = `${subject} loses the policy ${literal(policy)}, which ${does}.`;
        if (statements && gains(statements, held).lifted.length > 0) {
          yield { effect: "widens", path, message };
        } else if (!statements || gains(held, statements).allowed.length > 0) {
          yield { effect: "narrows", path, message };
        }
      }
    }
  }
}

/** Its members stay, and are rid of what it forbade. */
function* deletedGroups(
  before: JsonObject,
  after: JsonObject,
): Iterable<Consequence> {
  const then = catalogue(before);
  for (const { name, row } of rowsOnlyIn(before, after, "groups")) {
    const denying = attachedTo(row).filter((policy) =>
      then(policy)?.statements.some(({ effect }) => effect === "Deny"),
    );
    if (denying.length === 0) continue;
    const message = `Members of ${literal(name)} are no longer held back by ${literals(denying)}.`;
    yield { effect: "widens", path: ["groups"], message };
  }
}

const UNKNOWN = { does: "Formwork cannot judge", statements: undefined };
