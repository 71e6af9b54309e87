import type { JsonObject } from "@/lib/patch/json";
import type { Context } from "@/lib/schema/field";
import type { Consequence } from "@/lib/schema/form";
import { corsConsequences } from "./cors/consequences";
import { expiriesOf, lifecycleConsequences } from "./lifecycle/consequences";
import { policyConsequences } from "./policy/consequences";

export function consequences(
  before: JsonObject,
  after: JsonObject,
  context: Context = {},
): Consequence[] {
  return [
    ...lifecycleConsequences(before, after),
    ...versioningConsequences(before, after),
    ...policyConsequences(before, after, context),
    ...corsConsequences(before, after),
  ];
}

function* versioningConsequences(
  before: JsonObject,
  after: JsonObject,
): Iterable<Consequence> {
  const [from, to] = [before.versioning, after.versioning];
  if (from === to) return;
  const path = ["versioning"];
  const expiries = expiriesOf(after);
  const expiresObjects = expiries.some((expiry) => !expiry.ofOldVersions);

  if (from === "Enabled" && expiresObjects) {
    yield {
      effect: "destroys",
      path,
      message:
        "Without versioning, lifecycle rules permanently delete the objects that are written from now on, instead of keeping them as old versions.",
    };
  } else if (from === "Enabled" && to === "Suspended") {
    yield {
      effect: "notice",
      path,
      message:
        "Objects written from now on cannot be recovered once they are overwritten or deleted. Existing versions stay, and are still billed.",
    };
  }

  if (from === undefined && (to === "Enabled" || to === "Suspended")) {
    yield {
      effect: "notice",
      path,
      message:
        "There is no way back: once versioning is set, it can be suspended but never removed.",
    };
  }
  if (to === "Enabled" && !expiries.some((expiry) => expiry.ofOldVersions)) {
    yield {
      effect: "notice",
      path,
      message:
        "No lifecycle rule deletes old versions, so each is kept and billed in full.",
    };
  }
}
