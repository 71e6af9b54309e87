import * as z from "zod";
import { objectSchema } from "@/lib/schema/json-schema";
import { Problem } from "../problem";

const cursorSchema = z.object({
  /** The fingerprint of the plan that is being measured. */
  plan: z.string(),
  /** How many of its listings are finished. */
  done: z.int().min(0),
  /** The driver's place in the next one. */
  position: objectSchema.optional(),
});

export type Cursor = z.infer<typeof cursorSchema>;

export function writeCursor(cursor: Cursor): string {
  return Buffer.from(JSON.stringify(cursor)).toString("base64url");
}

export function readCursor(text: string): Cursor {
  try {
    const json = Buffer.from(text, "base64url").toString();
    return cursorSchema.parse(JSON.parse(json));
  } catch {
    const detail =
      "This is not a cursor. Send the last answer's `next` as it is, or leave it out to start again.";
    throw new Problem("bad-request", detail);
  }
}
