import { isObject } from "@/lib/patch/json";
import { KEPT } from "@/lib/schema/draft";
import type { Field, FieldOf } from "@/lib/schema/field";
import { objectSchema } from "@/lib/schema/json-schema";
import { hiddenValueOf } from "../schema/conditions";
import {
  certain,
  defined,
  memberSchemas,
  newSchema,
  type Schema,
} from "../schema/schema";
import { memberSecrecy, tagsOf } from "../secrets";
import type { Alternative } from "./alternatives";
import { jsonField } from "./json";
import { humanize } from "./labels";
import { conditionsOf, memberKeys, possibleSchemas } from "./members";
import type { Common, Draw, Place } from "./place";

/** A server's form outlives the documents whose keys it has seen. */
const MAX_REMEMBERED_KEYS = 20_000;

type SecrecyOf = ReturnType<typeof memberSecrecy>;

export function objectField(
  { schemas, settled }: Alternative,
  place: Place,
  common: Common,
  draw: Draw,
): FieldOf<"group"> {
  const routes = possibleSchemas(schemas, settled, place.possible);
  const possible = [...routes.keys()];
  const tags = tagsOf(schemas);
  const secrecyOf = memberSecrecy(place.secrecy, (key) => tags.get(key));
  // `x-when` takes a member out of `required`, yet it is required if it shows.
  const required = new Set(
    schemas.flatMap(({ source }) => [source.required ?? []].flat()),
  );

  const keys = memberKeys([...schemas, ...possible]).filter(
    (key) => key !== KEPT && !schemas.some((s) => s.properties.get(key)?.never),
  );
  const conditions = conditionsOf(keys, schemas, routes);

  function drawMember(key: string): Field {
    const own = schemas.flatMap((schema) => memberSchemas(schema, key));
    const cases = possible.flatMap((s) => s.properties.get(key) ?? []);
    const declared = schemas.some(({ properties }) => properties.has(key));
    const described = declared && certain(own).some(saysWhat);
    const applying = own.filter((s) => declared || !s.never);
    if (!described) applying.push(...anyOf(cases));

    const isTag = tags.has(key) && settled.length > 0;
    const field = draw({
      schemas: applying,
      possible: described ? cases : [],
      secrecy: secrecyOf(key),
      name: humanize(key),
      presence: required.has(key) || isTag ? "required" : "optional",
    });
    if (conditions.has(key)) {
      return { ...field, hiddenValue: hiddenValueOf(certain(applying)) };
    }
    // Otherwise its default belongs to a case that may not be the one at hand.
    return declared ? field : { ...field, initial: undefined };
  }

  const fields = new Map(keys.map((key) => [key, drawMember(key)]));
  const others = othersOf([...schemas, ...possible], secrecyOf, draw);
  for (const [key, { reads, holds }] of conditions) {
    const siblings = reads.flatMap((name) => {
      const sibling = fields.get(name) ?? others(name);
      return sibling ? [[name, sibling]] : [];
    });
    const condition = { when: holds, reads: Object.fromEntries(siblings) };
    Object.assign(fields.get(key) ?? {}, condition);
  }

  const members = [...fields].map(([key, { shape }]) => [key, shape]);
  return {
    ...common,
    widget: "group",
    schema: objectSchema,
    shape: {
      type: "object",
      members: Object.fromEntries(members),
      others: (key) => others(key)?.shape,
    },
    fields: Object.fromEntries(fields),
    others,
    extensible: isExtensible(schemas),
    initial: isObject(common.initial) ? common.initial : undefined,
  };
}

const saysWhat = (s: Schema) =>
  s.types ?? s.values ?? s.items ?? s.choices[0] ?? s.properties.size > 0;

function anyOf(cases: Schema[]): Schema[] {
  const branches = [...new Set(cases)].filter(({ never }) => !never);
  const described = branches.filter((s) => certain([s]).some(saysWhat));
  if (described.length < 2) return [...described, ...branches].slice(0, 1);
  // A constant's title names its branch, and not the member.
  const source = described.find((s) => !s.values)?.source;
  const choices = [{ branches: described, exclusive: false }];
  return [newSchema({ choices, ...(source && { source }) })];
}

function isExtensible(schemas: Schema[]): boolean {
  const hasPatterns = ({ patterns }: Schema) =>
    patterns.some(({ schema }) => !schema.never);
  const evaluatesMore = schemas.some((s) => hasPatterns(s) || s.additional);
  return schemas.every(
    (schema) =>
      (!schema.additional?.never || hasPatterns(schema)) &&
      (!schema.unevaluatedProperties?.never || evaluatesMore),
  );
}

/** The fields for the keys that an object does not name, as in a map. */
function othersOf(schemas: Schema[], secrecyOf: SecrecyOf, draw: Draw) {
  const restOf = (s: Schema) => s.additional ?? s.unevaluatedProperties;
  const entry = (own: Schema[], secrecy: Place["secrecy"]) =>
    draw({
      schemas: own,
      possible: [],
      secrecy,
      name: "Entry",
      presence: "standing",
    });

  const patterned = schemas
    .flatMap(({ patterns }) => patterns)
    .filter(({ schema }) => !schema.never)
    // A key may match several, and a secret must not be drawn as plain text.
    .sort((a, b) => Number(!a.schema.hasSecrets) - Number(!b.schema.hasSecrets))
    .map(({ pattern, schema }) => {
      const secrecy = secrecyOf((other) => {
        const same = other.patterns.find((p) => p.schema === schema);
        return [same?.schema ?? restOf(other)];
      });
      return { pattern, field: entry([schema], secrecy) };
    });
  const described = defined(schemas.map(restOf)).filter((s) => !s.never);
  const rest =
    described.length > 0
      ? entry(
          anyOf(described),
          secrecyOf((schema) => [restOf(schema)]),
        )
      : undefined;

  const known = new Map<string, Field>();
  return (key: string): Field | undefined => {
    if (key === KEPT) return undefined;
    if (known.size > MAX_REMEMBERED_KEYS) known.clear();
    if (!known.has(key)) {
      const secrecy = secrecyOf(key);
      const drawn = patterned.find((p) => p.pattern.test(key))?.field ?? rest;
      const free = () => jsonField({ label: key, verbatim: true }, secrecy);
      known.set(key, labelled(drawn ?? free(), key || '""'));
    }
    return known.get(key);
  };
}

/** The help would be the same for every entry of a map. */
function labelled(field: Field, label: string): Field {
  const own = { ...field, label, help: undefined };
  if (own.widget !== "projection") return own;
  const shown = labelled(own.shown, label);
  return { ...own, shown, stored: labelled(own.stored, label) };
}
