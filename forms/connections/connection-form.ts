import type * as z from "zod";
import type { JsonObject } from "@/lib/patch/json";
import type { Field, GroupWidget, Option } from "@/lib/schema/field";
import type { Support } from "@/lib/schema/form";

/** Everything about a provider that the browser needs too. */
export interface ConnectionForm {
  provider: string;
  title: string;
  description: string;
  /** Whether it is from the extensions folder. Its `kinds` may then name forms. */
  module?: boolean;
  /** Why it cannot be used, if its module is missing or broken. */
  unavailable?: string;
  /** Whether it drives a running back end, rather than writing files. */
  live: boolean;
  /** Whether its buckets answer CORS preflights, so that one can be sent. */
  preflight?: boolean;
  kinds: Record<string, Support>;
  /** Absent if it cannot hold resources of a workspace's own forms. */
  customKinds?: Support;
  /** Whether a resource's ID is a file's path, and so the same file in any kind. */
  idsArePaths?: boolean;
  /** What its client has `options` for, such as `zones`. */
  lists?: string[];
  /** Offered when a workspace is set up. The first is the default. */
  regions: Option[];
  /** Its password fields are the secrets. */
  settings: Field<z.ZodType<JsonObject>, GroupWidget>;
  /** Settings that decide where secrets are sent. */
  destination: string[];
  /** Settings that a rotation replaces together. */
  credentials: string[];
  /** Where the connection leads, in a few words. */
  summarize: (settings: JsonObject) => string;
}

export function secretKeys(form: ConnectionForm): string[] {
  return Object.entries(form.settings.fields)
    .filter(([, field]) => field.widget === "password")
    .map(([key]) => key);
}
