/** The steps that change policies, and the users and groups that have them. */
import { literals } from "@/forms/bucket/wording";
import {
  attachedTo,
  HOLDERS,
  namedRows,
  ROW_KEYS,
  rowsOnlyIn,
} from "@/forms/object-storage/spec";
import type { JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Step } from "@/lib/providers/provider";
import { placeOf, sameRow } from "./rows";

type Holder = (typeof HOLDERS)[number];

export function accessSteps(live: JsonObject, wanted: JsonObject): Step[] {
  const edits = editedPolicies(live, wanted);
  const edited = edits.map(({ row }) => row?.value);
  const early: Step[] = [];
  const late: Step[] = [];
  const leaving: Step[] = [];

  for (const holder of HOLDERS) {
    const before = namedRows(live, holder.part);
    const after = namedRows(wanted, holder.part);
    for (const name of new Set([...before.keys(), ...after.keys()])) {
      const had = attachedTo(before.get(name)?.row);
      const has = attachedTo(after.get(name)?.row);
      // Whoever loses a policy must never hold its new, perhaps broader, version.
      const between = had.filter((p) => has.includes(p) || !edited.includes(p));
      early.push(...attachmentSteps(holder, name, had, between));

      if (!before.has(name)) late.push(creation(holder, name));
      const steps = attachmentSteps(holder, name, between, has);
      (after.has(name) ? late : leaving).push(...steps);
    }
  }

  const creations = rowsOnlyIn(wanted, live, "policies").map<Step>(
    ({ name, row }) => ({
      title: `Create the policy ${literal(name)}`,
      ...placeOf("policies", name),
      from: undefined,
      to: row,
    }),
  );
  return [...creations, ...early, ...edits, ...late, ...leaving];
}

function editedPolicies(live: JsonObject, wanted: JsonObject): Step[] {
  const before = namedRows(live, "policies");
  return [...namedRows(wanted, "policies").values()].flatMap(
    ({ name, row: to }) => {
      const from = before.get(name)?.row;
      if (from === undefined || sameRow("policies", from, to)) return [];
      const title = `Add a new default version to the policy ${literal(name)}`;
      return { title, ...placeOf("policies", name), from, to };
    },
  );
}

export function holderRow({ part }: Holder, name: string, policies: string[]) {
  return {
    [ROW_KEYS[part]]: name,
    policies: policies.map((name) => ({ name })),
  };
}

function creation(holder: Holder, name: string): Step {
  return {
    title: `Create the ${holder.noun} ${literal(name)}`,
    ...placeOf(holder.part, name),
    from: undefined,
    to: holderRow(holder, name, []),
    // It has no access until its policies are attached.
    preparatory: true,
  };
}

function attachmentSteps(
  holder: Holder,
  name: string,
  had: string[],
  has: string[],
): Step[] {
  const coming = has.filter((policy) => !had.includes(policy));
  const going = had.filter((policy) => !has.includes(policy));
  if (coming.length + going.length === 0) return [];

  const subject = `the ${holder.noun} ${literal(name)}`;
  const also = going.length > 0 ? `, and detach ${literals(going)}` : "";
  return [
    {
      title:
        coming.length > 0
          ? `Attach ${literals(coming)} to ${subject}${also}`
          : `Detach ${literals(going)} from ${subject}`,
      ...placeOf(holder.part, name),
      from: holderRow(holder, name, had),
      to: holderRow(holder, name, has),
    },
  ];
}
