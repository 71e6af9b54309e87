import type * as z from "zod";
import type { JsonObject } from "@/lib/patch/json";
import type { Context } from "./field";

/** Answers "what would happen?" for a spec that has passed validation. */
export interface Simulation<Query extends z.ZodObject = z.ZodObject> {
  /** What a query gives as its `type` to ask for this one. */
  type: string;
  query: Query;
  run(spec: JsonObject, query: z.infer<Query>, context: Context): JsonObject;
}

/** What the API offers for a kind. The editor does not load it. */
export interface Tools {
  simulations: Simulation[];
}
