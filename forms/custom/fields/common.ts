import { hintOf } from "../schema/conditions";
import type { Schema } from "../schema/schema";
import { secretTexts } from "../secrets";
import { interpret } from "../validation/interpret";
import { helpOf, titleOf } from "./labels";
import type { Common, Place } from "./place";

const IMMUTABLE = "This cannot change once it has been applied.";

export function commonOf(schemas: Schema[], place: Place): Common {
  const immutable = hintOf(schemas, "x-immutable");
  // A definition's title names a type, which many members may share.
  const own = schemas.filter(({ shared }, i) => i === 0 || !shared);
  return {
    label: titleOf(place.presence === "standing" ? schemas : own) ?? place.name,
    help: helpOf(schemas),
    initial: defaultOf(schemas, place),
    immutable:
      immutable === true ? IMMUTABLE : String(immutable || "") || undefined,
    optional: place.presence === "optional",
    verbatim: true,
  };
}

/** A default that is invalid, or that holds a secret, would only do harm. */
function defaultOf(schemas: Schema[], { secrecy }: Place) {
  const value = hintOf(schemas, "default");
  if (value === undefined || value === null) return undefined;
  const isUnfinished = hintOf(schemas, "x-unfinished-default") === true;
  if (!isUnfinished && schemas.some((schema) => interpret(schema, value).fails))
    return undefined;
  const [secret] = secretTexts(secrecy, value);
  return secret ? undefined : value;
}
