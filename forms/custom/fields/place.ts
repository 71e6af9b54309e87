import type { Field } from "@/lib/schema/field";
import type { Schema } from "../schema/schema";
import type { Secrecy } from "../secrets";

/** One place of a document, for which a field is wanted. */
export interface Place {
  /** The schemas that apply to it. */
  schemas: Schema[];
  /** Those that apply in some cases only. They may add members. */
  possible: Schema[];
  secrecy: Secrecy;
  /** Its label, unless a schema has a title. */
  name: string;
  /** A row, a branch or an entry of a map is `standing`: it always has a value. */
  presence: "required" | "optional" | "standing";
}

/** Draws a place one level further in. */
export type Draw = (place: Place) => Field;

/** What the field of any type takes from its place. */
export type Common = Pick<
  Field,
  "label" | "help" | "initial" | "immutable" | "optional" | "verbatim"
>;

const numbers = new WeakMap<Schema, number>();
let numbered = 0;

function numberOf(schema: Schema): number {
  const number = numbers.get(schema) ?? numbered++;
  numbers.set(schema, number);
  return number;
}

/** Equal for places that get the same field. */
export function placeKey(place: Place): string {
  const { schemas, possible, secrecy, presence, name } = place;
  const lists = [schemas, possible, secrecy.schemas].map((list) =>
    list.map(numberOf),
  );
  return [...lists, secrecy.inside, presence, name].join("|");
}
