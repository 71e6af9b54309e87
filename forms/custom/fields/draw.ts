import type { Field, FieldOf } from "@/lib/schema/field";
import { hintOf } from "../schema/conditions";
import {
  certain,
  isMarkedSecret,
  type Schema,
  type SchemaProblem,
} from "../schema/schema";
import { rootSecrecy } from "../secrets";
import {
  alternativesOf,
  describesParts,
  isFreeObject,
  isNull,
  isScalar,
} from "./alternatives";
import { arrayField } from "./arrays";
import { commonOf } from "./common";
import { jsonField } from "./json";
import { helpOf } from "./labels";
import { objectField } from "./objects";
import { placeKey, type Common, type Draw, type Place } from "./place";
import { scalarField } from "./scalars";
import { variantField, type Sort } from "./variants";

/** How many fields may be made, and how many the tree may have by sharing them. */
const MAX_DRAWN = 12_000;
const MAX_FIELDS = 100_000;
const MAX_BRANCHES = 32;

/** How deep to draw, and how often a schema may recur. The first that fits wins. */
const REACHES = [
  { depth: 24, repeats: 4 },
  { depth: 16, repeats: 2 },
  ...[12, 8, 6, 4, 3, 2, 1].map((depth) => ({ depth, repeats: 1 })),
];

class TooManyFields extends Error {}

/** A part that has been drawn, and serves wherever its place comes again. */
interface Finished {
  field: Field;
  size: number;
}

/** A schema's tree of fields, and the parts of it that are edited as JSON. */
export function drawRoot(
  schema: Schema,
  label: string,
): { root: FieldOf<"group">; fallbacks: SchemaProblem[] } {
  for (const reach of REACHES) {
    try {
      const drawing = new Drawing(reach);
      const root = drawing.root(schema, label);
      return { root, fallbacks: [...drawing.fallbacks.values()] };
    } catch (error) {
      if (!(error instanceof TooManyFields)) throw error;
    }
  }
  throw new Error("The last reach draws one level, which has no limit.");
}

class Drawing {
  readonly fallbacks = new Map<Schema, SchemaProblem>();
  /** The schemas of each object and list on the way to the current place. */
  private readonly trail: Schema[][] = [];
  private readonly finished = new Map<string, Finished>();
  private fields = 0;
  private drawn = 0;
  private cuts = 0;

  constructor(private readonly reach: { depth: number; repeats: number }) {}

  /** A form's root is one object, so its branches show side by side. */
  root(schema: Schema, label: string): FieldOf<"group"> {
    const schemas = certain([schema]);
    const place: Place = {
      schemas,
      possible: [],
      secrecy: rootSecrecy(schema),
      name: label,
      presence: "required",
    };
    this.trail.push(schemas);
    const whole = { schemas, own: [], settled: [] };
    return objectField(whole, place, { label, verbatim: true }, this.draw);
  }

  private readonly draw: Draw = (place) => {
    const key = placeKey(place);
    const { fields, cuts } = this;
    // A part that was cut short serves only at the same depth.
    const keyAtDepth = `${this.trail.length} ${key}`;
    const whole = this.finished.get(key);
    const known = whole ?? this.finished.get(keyAtDepth);
    if (known && !whole) this.cuts++;
    this.fields += known?.size ?? 1;
    if (!known) this.drawn++;
    const tooMany = this.fields > MAX_FIELDS || this.drawn > MAX_DRAWN;
    if (tooMany && this.reach.depth > 1) throw new TooManyFields();
    if (known) return known.field;

    const field = this.drawAnew(place);
    const size = this.fields - fields;
    this.finished.set(this.cuts === cuts ? key : keyAtDepth, { field, size });
    return field;
  };

  private drawAnew(place: Place): Field {
    const schemas = certain(place.schemas);
    const common = commonOf(schemas, place);
    if (hintOf(schemas, "x-widget") === "json") {
      return jsonField(common, place.secrecy);
    }

    const all = alternativesOf(schemas);
    const real = all.filter((alternative) => !isNull(alternative));
    const nullable = real.length > 0 && real.length < all.length;
    // A row or a branch has no menu to set it to null.
    const offered = nullable && place.presence !== "standing" ? real : all;
    const scalars = offered.filter(isScalar);
    const sorts = offered.flatMap((alternative): Sort[] => {
      if (!isScalar(alternative)) return [[alternative]];
      return alternative === scalars[0] ? [scalars] : [];
    });

    const [sort, second] = sorts;
    if (!sort) return jsonField(common, place.secrecy);
    if (!second) return { ...this.drawSort(sort, place, common), nullable };
    if (sorts.length > MAX_BRANCHES) {
      const reason = `With more than ${MAX_BRANCHES} alternatives`;
      return this.fallBack(schemas[0], reason, place, common);
    }
    const field = variantField(sorts, place, common, (sort, label) => {
      this.fields++;
      this.drawn++;
      const help = helpOf(sort.length === 1 ? (sort[0]?.own ?? []) : []);
      const own = { label, help, verbatim: true };
      return this.drawSort(
        sort,
        { ...place, presence: "standing" },
        own,
        common.label,
      );
    });
    return { ...field, nullable };
  }

  private drawSort(
    sort: Sort,
    place: Place,
    common: Common,
    name = common.label,
  ): Field {
    const [first] = sort;
    if (!first || isScalar(first)) return scalarField(sort, place, common);

    const { type, schemas } = first;
    if (!type || isFreeObject(type, [...schemas, ...place.possible])) {
      const isSecret = !type && schemas.some(isMarkedSecret);
      if (isSecret)
        return scalarField([{ ...first, type: "string" }], place, common);
      const initial =
        common.initial ?? (type && !common.optional ? {} : undefined);
      return jsonField({ ...common, initial }, place.secrecy);
    }

    const recurring = schemas.find(
      (schema) =>
        schema.shared &&
        describesParts(schema) &&
        this.trail.filter((s) => s.includes(schema)).length >=
          this.reach.repeats,
    );
    if (recurring) {
      const reason = `It contains itself. Below ${this.reach.repeats} levels of that`;
      return this.fallBack(recurring, reason, place, common);
    }
    if (this.trail.length >= this.reach.depth) {
      const reason = `The schema is too large to draw in full. Below ${this.reach.depth} levels`;
      return this.fallBack(this.trail[0]?.[0], reason, place, common);
    }

    this.trail.push(schemas);
    const field =
      type === "object"
        ? objectField(first, place, common, this.draw)
        : arrayField(first, { ...place, name }, common, this.draw);
    this.trail.pop();
    return field;
  }

  private fallBack(
    schema: Schema | undefined,
    reason: string,
    place: Place,
    common: Common,
  ): Field {
    this.cuts++;
    if (schema) {
      const message = `${reason}, it is edited as JSON, and still validated.`;
      const { path } = schema;
      this.fallbacks.set(schema, { path, message, severity: "warning" });
    }
    return jsonField(common, place.secrecy);
  }
}
