/** Policy documents, which travel as percent-encoded JSON. */
import * as z from "zod";
import { invalid } from "../route";

const MAX_LENGTH = 6144;

const names = z.union([z.string(), z.array(z.string()).min(1)]).optional();

const statementSchema = z
  .strictObject({
    Sid: z.string().optional(),
    Effect: z.enum(["Allow", "Deny"]),
    Action: names,
    NotAction: names,
    Resource: names,
    NotResource: names,
    Condition: z.record(z.string(), z.unknown()).optional(),
  })
  .refine(({ Action, NotAction }) => Boolean(Action) !== Boolean(NotAction))
  .refine((s) => Boolean(s.Resource) !== Boolean(s.NotResource));

const documentSchema = z.strictObject({
  Version: z.string().optional(),
  Id: z.string().optional(),
  Statement: z.union([statementSchema, z.array(statementSchema).min(1)]),
});

/** As the server stores it: minified, with a lone action made a list. */
export function storedDocument(sent: string): string {
  const refuse = (reason: string) => invalid({ name: "document", reason });
  let text: string;
  try {
    const raw = sent.trimStart().startsWith("{");
    text = raw ? sent : decodeURIComponent(sent.replaceAll("+", " "));
    documentSchema.parse(JSON.parse(text));
  } catch {
    throw refuse("Must be a valid policy document.");
  }
  if (text.length > MAX_LENGTH) throw refuse("At most 6144 characters.");
  return JSON.stringify(JSON.parse(text), (key, value) =>
    key === "Action" && typeof value === "string" ? [value] : value,
  );
}

/** Built-in documents have `+` for a space. */
export function encodedDocument(text: string, system: boolean): string {
  const encoded = encodeURIComponent(text);
  return system ? encoded.replaceAll("%20", "+") : encoded;
}
