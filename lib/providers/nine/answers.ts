import type * as z from "zod";
import type { Reply } from "../network/request";

/** A reply's JSON, if it has that form. */
export function readAnswer<T>(reply: Reply, schema: z.ZodType<T>) {
  try {
    return schema.safeParse(JSON.parse(reply.body)).data;
  } catch {
    return undefined;
  }
}

/** Someone else's text, made fit to show: short, and with no secret in it. */
export function quotable(text: string, secrets: string[] = []): string {
  return secrets
    .filter((secret) => secret !== "")
    .flatMap((secret) => [JSON.stringify(secret).slice(1, -1), secret])
    .reduce((rest, secret) => rest.replaceAll(secret, "(hidden)"), text)
    .replace(/\s+/g, " ")
    .replaceAll("`", "'")
    .trim()
    .slice(0, 300);
}
