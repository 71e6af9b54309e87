/**
 * What no calls could bring about. The form refuses most of it too, but the
 * restoring of a revision does not ask the form.
 */
import { textAt } from "@/forms/loose-spec";
import { service } from "@/forms/object-storage/service";
import {
  attachmentsIn,
  namedRows,
  rowsOnlyIn,
} from "@/forms/object-storage/spec";
import type { JsonObject } from "@/lib/patch/json";
import { toPointer } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import { unknownFields } from "@/lib/schema/unknown-fields";
import { sameRow } from "./rows";

/** UpCloud takes nothing for their rows but what the form has fields for. */
const CLOSED = ["buckets", "users", "groups", "policies"];

export function* refusals(
  live: JsonObject | undefined,
  wanted: JsonObject,
): Iterable<string> {
  for (const { key, parent, known } of unknownFields(service, wanted)) {
    if (!CLOSED.includes(String(parent[0]))) continue;
    yield `UpCloud has nowhere to store ${literal(toPointer([...parent, key]))}. Remove it: this object takes only ${known.map(literal).join(", ")}.`;
  }
  if (!live) return;

  if (textAt(live, "region") !== textAt(wanted, "region")) {
    yield `The service is in ${literal(textAt(live, "region"))}, and cannot move. Create one in the other region and copy the objects across.`;
  }

  const policies = namedRows(live, "policies");
  for (const { name, row } of namedRows(wanted, "policies").values()) {
    const old = policies.get(name)?.row;
    if (old && textAt(old, "description") !== textAt(row, "description")) {
      yield `UpCloud cannot change the description of the policy ${literal(name)}. Keep it, or give the policy another name to replace it.`;
    }
  }

  const removed = rowsOnlyIn(live, wanted, "policies").map(({ name }) => name);
  for (const { policy, noun, holder } of attachmentsIn(wanted)) {
    if (!removed.includes(policy)) continue;
    yield `The policy ${literal(policy)} cannot be deleted while the ${noun} ${literal(holder)} has it. Detach it, or keep it.`;
  }

  const domains = namedRows(live, "custom_domains");
  for (const { name, row } of namedRows(wanted, "custom_domains").values()) {
    const old = domains.get(name)?.row;
    if (old && !sameRow("custom_domains", old, row)) {
      yield `The settings of ${literal(name)} cannot change. Keep them, or remove the domain, apply that, and add it again.`;
    }
  }
}
