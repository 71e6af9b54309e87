import * as z from "zod";
import { isObject, type Json, type JsonObject } from "@/lib/patch/json";

/** Any JSON value, passed through uncopied: zod would drop `__proto__`. */
export const valueSchema = z.custom<Json>((value) => value !== undefined);

export const objectSchema = z
  .custom<JsonObject>(isObject, "Enter an object.")
  .meta({ type: "object" });
