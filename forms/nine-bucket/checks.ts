import type { JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Field, Finding } from "@/lib/schema/field";
import { unknownFields } from "@/lib/schema/unknown-fields";
import { rowsAt, textsAt } from "../bucket/members";
import { adviceOn } from "../bucket/unknown-settings";
import { describeDeletion, policiesOf, preempts } from "./policies";
import { rolesOf } from "./permissions";

const MAX_FINDINGS = 50;
/** Comparing policies is quadratic, and nobody keeps more than this by hand. */
const MAX_COMPARED = 1000;

const RETIRED = new Map([
  ["encryption", "Nine has removed it: buckets are always encrypted at rest."],
  ["expireAfter", "Nine has replaced it with `expireAfterDays`."],
]);

/** They are kept, but a misspelt `prefix` leaves a policy deleting everything. */
export function unknownSettings(root: Field, spec: JsonObject): Finding[] {
  return [...unknownFields(root, spec)].slice(0, MAX_FINDINGS).map((field) => ({
    path: [...field.parent, field.key],
    message: `Formwork knows no setting ${literal(field.key)} here. ${RETIRED.get(field.key) ?? adviceOn(field)}`,
  }));
}

export function* lifecycleChecks(spec: JsonObject): Iterable<Finding> {
  const rows = rowsAt(spec, "lifecyclePolicies");
  const policies = policiesOf(spec).slice(0, MAX_COMPARED);

  for (const [index, policy] of policies.entries()) {
    const path = ["lifecyclePolicies", index];
    if (!policy.isLive && spec.versioning !== true) {
      yield {
        path: [...path, "isLive"],
        message:
          "This deletes only old versions, and without versioning no more are kept. It leaves current objects alone.",
        fix: { label: "Turn versioning on", path: ["versioning"], value: true },
      };
    }
    if (policy.days === undefined) {
      yield {
        path: [...path, "expireAfterDays"],
        message:
          "Enter 1 day or more. Nine does not say what a policy does without.",
      };
      continue;
    }

    // Of two that are alike, the later is the spare one.
    const winner = policies.find(
      (other, at) =>
        preempts(other, policy) && (at < index || !preempts(policy, other)),
    );
    if (!winner) continue;
    yield {
      path,
      message: `This has no effect: another policy deletes ${describeDeletion(winner)}.`,
      fix: {
        label: "Remove this policy",
        path: ["lifecyclePolicies"],
        value: rows.toSpliced(index, 1),
      },
    };
  }
}

export function* accessChecks(spec: JsonObject): Iterable<Finding> {
  if (spec.publicList === true && spec.publicRead !== true) {
    yield {
      path: ["publicList"],
      message:
        "The objects are private, yet anyone can list their keys. Check that this is meant.",
      fix: { label: "Stop public listing", value: false },
    };
  }
  if (spec.publicRead === true && spec.cors === undefined) {
    yield {
      path: ["cors"],
      message:
        "Anyone may read objects, but without CORS other sites cannot load them as fonts or from scripts.",
      fix: { label: "Allow any site", value: { origins: ["*"] } },
    };
  }
  const hasWriters = [...rolesOf(spec).values()].includes("writer");
  if (hasWriters && textsAt(spec.cors, "origins").includes("*")) {
    yield {
      path: ["cors", "origins"],
      message:
        "Nine cannot limit CORS by method, so pages on any site can upload with a writer's presigned URL. Name your own sites if that matters.",
    };
  }
}
