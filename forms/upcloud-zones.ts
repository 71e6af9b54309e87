import type { Option } from "@/lib/schema/field";

/** Suggestions only: UpCloud adds zones, and accounts can have private ones. */
export const UPCLOUD_ZONES: Option[] = Object.entries({
  "fi-hel2": "Helsinki",
  "fi-hel1": "Helsinki",
  "au-syd1": "Sydney",
  "de-fra1": "Frankfurt",
  "dk-cph1": "Copenhagen",
  "es-mad1": "Madrid",
  "nl-ams1": "Amsterdam",
  "pl-waw1": "Warsaw",
  "se-sto1": "Stockholm",
  "sg-sin1": "Singapore",
  "uk-lon1": "London",
  "us-chi1": "Chicago",
  "us-nyc1": "New York",
  "us-sjo1": "San Jose",
}).map(([value, hint]) => ({ value, hint }));
