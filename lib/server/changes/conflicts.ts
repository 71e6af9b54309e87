import {
  isObject,
  stableText,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { merge, type Conflict, type Versions } from "@/lib/patch/merge";
import { toPointer } from "@/lib/patch/path";
import { describeOrder, describeValue, locate } from "@/lib/schema/describe";
import type { Field } from "@/lib/schema/field";
import { count } from "@/lib/schema/messages";
import { sha256 } from "../db/values";
import { Problem } from "../problem";
import type { ReportedConflict } from "./schemas";
import type { Choices } from "./submission";

/** Throws with every conflict, if any of them has not been settled. */
export function mergeOrRefuse(
  root: Field,
  versions: Versions<JsonObject>,
  { mine = [], theirs = [] }: Choices,
): JsonObject {
  const both = mine.find((id) => id !== "" && theirs.includes(id));
  if (both) {
    const detail = `The conflict "${both}" is in both \`mine\` and \`theirs\`. Choose one side.`;
    throw new Problem("bad-request", detail);
  }

  const conflicts: ReportedConflict[] = [];
  const merged = merge(root.shape, versions, (conflict) => {
    const reported = report(root, conflict);
    conflicts.push(reported);
    return theirs.includes(reported.id) ? "theirs" : "mine";
  });

  const open = conflicts.filter(({ id }) => ![...mine, ...theirs].includes(id));
  if (open.length === 0) return isObject(merged) ? merged : {};
  throw new Problem(
    "conflict",
    `Someone else changed ${count(open.length, "thing")} that this change edits too. Choose a side for each with \`mine=ID\` or \`theirs=ID\`.`,
    {
      conflicts,
      errors: open.map(({ pointer, words }) => ({
        pointer,
        message: `It is now ${words.theirs}.`,
      })),
    },
  );
}

function report(root: Field, conflict: Conflict): ReportedConflict {
  const { base, mine, theirs, about } = conflict;
  const { field, trail } = locate(root, conflict);
  const pointer = toPointer(conflict.path);
  const inWords = (value: Slot) => {
    if (value === undefined) return base === undefined ? "not set" : "removed";
    return (about === "order" ? describeOrder : describeValue)(field, value);
  };
  return {
    // The values are part of it, so a choice never applies to a later conflict.
    id: sha256(stableText({ pointer, mine, theirs })).slice(0, 12),
    pointer,
    trail: about === "order" ? [...trail, "Order"] : trail,
    base,
    mine,
    theirs,
    words: {
      base: inWords(base),
      mine: inWords(mine),
      theirs: inWords(theirs),
    },
  };
}
