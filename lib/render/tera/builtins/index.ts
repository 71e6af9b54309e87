import type { Operations } from "@/lib/render/tera/call";
import { collectionFilters } from "./collections";
import { date } from "./date";
import { functions } from "./functions";
import { numberFilters } from "./numbers";
import { operators } from "./operators";
import { tests } from "./tests";
import { textFilters } from "./text";

/** Tera's, but for `default`, `defined` and `undefined`, which are translated. */
export const BUILT_IN = {
  filter: { ...textFilters, ...collectionFilters, ...numberFilters, date },
  test: tests,
  function: functions,
  operator: operators,
} satisfies Record<string, Operations>;
