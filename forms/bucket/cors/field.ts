import * as z from "zod";
import { member, type Json } from "@/lib/patch/json";
import { group, list } from "@/lib/schema/containers";
import { literal } from "@/lib/schema/describe";
import type { Finding } from "@/lib/schema/field";
import { chips, multiSelect, number, optional } from "@/lib/schema/inputs";
import { listed } from "@/lib/schema/messages";
import { textAt, textsAt } from "../members";
import { ruleId, unusedId } from "../rule-id";
import { literals } from "../wording";
import { originWarnings } from "./origin";
import { presets } from "./presets";

export const METHODS = ["GET", "HEAD", "PUT", "POST", "DELETE"] as const;
const MAX_BYTES = 64 * 1024;

const filled = z.string().min(1, "Remove the empty entry.");
const pattern = filled.refine((text) => text.split("*").length <= 2, {
  error: ({ input }) => `Use at most one \`*\` in ${literal(String(input))}.`,
});

const rule = group(
  {
    AllowedOrigins: chips({
      label: "Allowed origins",
      help: "The sites whose pages may make requests. Each may hold one `*`.",
      placeholder: "https://app.example.com",
      item: pattern,
      rules: [originWarnings],
    }),
    AllowedMethods: multiSelect({
      label: "Allowed methods",
      options: METHODS.map((value) => ({ value })),
    }),
    AllowedHeaders: optional(
      chips({
        label: "Allowed headers",
        help: "The request headers that pages may send. Each may hold one `*`.",
        placeholder: "content-type",
        item: pattern,
      }),
    ),
    ExposeHeaders: optional(
      chips({
        label: "Exposed headers",
        help: "The response headers that scripts may read. Multipart uploads need `ETag`.",
        placeholder: "ETag",
        item: filled,
        rules: [wildcardWarnings],
      }),
    ),
    MaxAgeSeconds: optional(
      number({
        label: "Preflight cache time",
        help: "How long a browser may remember that a request is allowed.",
        unit: "seconds",
        schema: z.int32().min(0),
      }),
    ),
    ID: ruleId,
  },
  { label: "CORS rule", describe: describeRule },
);

export const cors = list(rule, {
  label: "CORS rules",
  help: "The first rule that matches a request is used. CORS grants no access by itself.",
  keys: ["ID"],
  ordered: true,
  max: 100,
  presets,
  emptyText: "No rules, so scripts on other sites cannot use this bucket.",
  rules: [withinSizeLimit],
  completeRow(row, others) {
    const id = textAt(row, "ID");
    return id === undefined ? row : { ...row, ID: unusedId(id, others) };
  },
});

export function describeOrigins(origins: string[]): string {
  return origins.includes("*") ? "any origin" : literals(origins, 2);
}

function describeRule(rule: Json): string {
  const methods = listed(textsAt(rule, "AllowedMethods"));
  const origins = describeOrigins(textsAt(rule, "AllowedOrigins"));
  if (!methods && !origins) return "New rule, with no origins or methods yet";
  if (!methods) return `Allow requests from ${origins} (no methods yet)`;
  return `Allow ${methods} ${origins ? `from ${origins}` : "(no origins yet)"}`;
}

function* wildcardWarnings(headers: string[]): Iterable<Finding> {
  for (const [index, header] of headers.entries()) {
    if (!header.includes("*")) continue;
    const message = `Some providers refuse ${literal(header)} here. Name each header in full.`;
    yield { path: [index], severity: "warning", message };
  }
}

/** The XML element that holds each member's values. */
const ELEMENTS = {
  ID: "ID",
  AllowedOrigins: "AllowedOrigin",
  AllowedMethods: "AllowedMethod",
  AllowedHeaders: "AllowedHeader",
  ExposeHeaders: "ExposeHeader",
  MaxAgeSeconds: "MaxAgeSeconds",
};

/** The limit applies to the XML that is sent, not to the JSON. */
function* withinSizeLimit(rules: Json[]): Iterable<Finding> {
  const element = (name: string, body: string) => `<${name}>${body}</${name}>`;
  const body = (rule: Json) =>
    Object.entries(ELEMENTS).flatMap(([key, name]) =>
      [member(rule, key) ?? []].flat().map((v) => element(name, String(v))),
    );
  const xml = element(
    "CORSConfiguration",
    rules.map((rule) => element("CORSRule", body(rule).join(""))).join(""),
  );
  const bytes = new TextEncoder().encode(xml).length;
  if (bytes > MAX_BYTES) {
    yield {
      message: `The rules take ${Math.ceil(bytes / 1024)} KB, and the limit is 64 KB. Remove some, or replace similar origins with a \`*\` pattern.`,
    };
  }
}
