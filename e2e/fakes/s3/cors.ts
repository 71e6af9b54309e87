import * as z from "zod";
import { refuseIf } from "./s3-error";
import { element, integer, parseXml, repeated } from "./xml";

const METHODS = ["GET", "PUT", "POST", "DELETE", "HEAD"];

const texts = repeated(z.string()).refine((list) => list.length > 0);

const rule = element({
  ID: z.string().max(255).optional(),
  AllowedOrigins: texts,
  AllowedMethods: texts,
  AllowedHeaders: texts.optional(),
  ExposeHeaders: texts.optional(),
  MaxAgeSeconds: integer.optional(),
});

export type CorsRule = z.output<typeof rule>;

export function parseCors(body: string): CorsRule[] {
  const document = element({ CORSRule: repeated(rule) });
  const rules = parseXml(body, "CORSConfiguration", document).CORSRule;

  refuseIf(rules.length === 0, "MalformedXML", "There are no rules.");
  refuseIf(
    rules.length > 100 || Buffer.byteLength(body) > 64 * 1024,
    "InvalidRequest",
    "A CORS configuration holds at most 100 rules and 64 KB.",
  );
  for (const { AllowedMethods, AllowedOrigins, AllowedHeaders = [] } of rules) {
    for (const method of AllowedMethods) {
      refuseIf(
        !METHODS.includes(method),
        "InvalidRequest",
        `Unsupported method ${method}.`,
      );
    }
    for (const pattern of [...AllowedOrigins, ...AllowedHeaders]) {
      refuseIf(
        pattern.split("*").length > 2,
        "InvalidRequest",
        `"${pattern}" has more than one wildcard.`,
      );
    }
  }
  return rules;
}
