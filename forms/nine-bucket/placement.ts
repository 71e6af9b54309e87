/** Where a bucket or a bucket user lives. */
import type { Field } from "@/lib/schema/field";
import { optional, picker, select } from "@/lib/schema/inputs";
import type { Json } from "@/lib/patch/json";
import { regionName } from "../account/names";
import { NINE_LOCATIONS } from "../connections/nine";

/** Nine fills `value` in, so having it and lacking it are no difference. */
export function defaultingTo<F extends Field>(value: Json, field: F): F {
  return { ...field, shape: { type: "value", empty: value } };
}

export const locationOf = (noun: string, help: string) =>
  optional(
    picker({
      label: "Location",
      help,
      options: NINE_LOCATIONS,
      custom: true,
      schema: regionName,
      immutable: `A ${noun} cannot move. Create another in that location.`,
    }),
  );

export const defaultLocation = {
  field: "location",
  from: (region: string) => (region.startsWith("nine-") ? region : undefined),
};

export const storageTier = optional(
  defaultingTo(
    "standard",
    select({
      label: "Storage tier",
      placeholder: "Standard",
      options: [{ value: "standard", label: "Standard" }],
    }),
  ),
);

export const backendVersion = optional(
  defaultingTo(
    "v2",
    select({
      label: "Back end version",
      help: "Everything on `v2` is encrypted at rest.",
      placeholder: "v2",
      options: [{ value: "v2" }],
    }),
  ),
);
