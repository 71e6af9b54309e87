import { textAt } from "@/forms/loose-spec";
import {
  HOLDERS,
  isProtected,
  rowsOnlyIn,
  type RowPart,
} from "@/forms/object-storage/spec";
import { objectFrom, type JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Step } from "@/lib/providers/provider";
import { ProviderError } from "@/lib/providers/provider-error";
import { accessSteps, holderRow } from "./plan-access";
import { serviceSteps } from "./plan-service";
import { refusals } from "./refusals";
import { isRowPart, NOUNS, placeOf } from "./rows";

export function plan(
  _id: string,
  live: JsonObject | undefined,
  wanted: JsonObject | undefined,
): Step[] {
  if (!wanted) return live ? [deletion(live)] : [];
  const [refusal] = refusals(live, wanted);
  if (refusal) throw new ProviderError("refused", refusal);
  if (live) return changes(live, wanted);

  // Protection comes last, so that a creation that fails can be undone.
  const bare = objectFrom(
    Object.entries(wanted).filter(
      ([key]) => !isRowPart(key) && key !== "termination_protection",
    ),
  );
  const title = `Create the service ${literal(textAt(wanted, "name"))}`;
  return [{ title, from: undefined, to: bare }, ...changes(bare, wanted)];
}

function deletion(live: JsonObject): Step {
  const name = literal(textAt(live, "name"));
  if (isProtected(live)) {
    const message = `${name} has termination protection. Turn that off on the Service tab and apply it, then delete the service.`;
    throw new ProviderError("refused", message);
  }
  const title = `Delete the service ${name}, with its buckets, objects and users`;
  return { title, from: live, to: undefined, irreversible: true };
}

function changes(live: JsonObject, wanted: JsonObject): Step[] {
  const service = serviceSteps(live, wanted);

  const additions = (part: RowPart, verb: string) =>
    rowsOnlyIn(wanted, live, part).map<Step>(({ name, row }) => ({
      title: `${verb} the ${NOUNS[part]} ${literal(name)}`,
      ...placeOf(part, name),
      from: undefined,
      to: row,
    }));

  function removals(part: RowPart, verb: string, ending = "") {
    // By then, a user or group has had its policies detached.
    const holder = HOLDERS.find((holder) => holder.part === part);
    return rowsOnlyIn(live, wanted, part).map<Step>(({ name, row }) => ({
      title: `${verb} the ${NOUNS[part]} ${literal(name)}${ending}`,
      ...placeOf(part, name),
      from: holder ? holderRow(holder, name, []) : row,
      to: undefined,
    }));
  }

  // The smallest losses come first, in case one of them fails.
  const deletions = [
    ...removals("policies", "Delete", " and its versions"),
    ...removals("groups", "Delete"),
    ...removals("users", "Delete", " and its access keys"),
    ...removals("buckets", "Delete", " and every object in it"),
  ];

  return [
    ...service.first,
    // Custom domains need public access for as long as they exist.
    ...removals("custom_domains", "Remove"),
    ...service.networks,
    ...service.start,
    ...additions("buckets", "Create"),
    ...accessSteps(live, wanted),
    ...additions("custom_domains", "Add"),
    ...service.last,
    ...deletions.map((step) => ({ ...step, irreversible: true })),
  ];
}
