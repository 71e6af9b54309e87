import * as z from "zod";
import { isObject, type Json } from "@/lib/patch/json";
import { group, projection, variant } from "@/lib/schema/containers";
import { chips, number, optional } from "@/lib/schema/inputs";
import { describeOrigins } from "../bucket/cors/field";
import { originWarnings } from "../bucket/cors/origin";
import { textsAt } from "../bucket/members";
import { defaultingTo } from "./placement";

export const DEFAULT_MAX_AGE = 3600;

const item = z.string().min(1, "Remove the empty entry.");

const fields = {
  origins: chips({
    label: "Allowed origins",
    help: "The sites whose pages may make requests, or `*` for any. Nine has no setting for methods.",
    placeholder: "https://app.example.com",
    item,
    rules: [originWarnings],
  }),
  allowedHeaders: optional(
    chips({
      label: "Allowed headers",
      help: "The request headers that pages may send.",
      placeholder: "content-type",
      item,
    }),
  ),
  responseHeaders: optional(
    chips({
      label: "Exposed headers",
      help: "The response headers that scripts may read. Multipart uploads need `ETag`.",
      placeholder: "ETag",
      item,
    }),
  ),
  maxAge: optional(
    defaultingTo(
      DEFAULT_MAX_AGE,
      number({
        label: "Preflight cache time",
        help: "How long a browser may remember that a request is allowed.",
        unit: "seconds",
        placeholder: String(DEFAULT_MAX_AGE),
        schema: z.int().min(0),
      }),
    ),
  ),
};

function describe(cors: Json): string {
  const origins = describeOrigins(textsAt(cors, "origins"));
  return origins ? `Allow requests from ${origins}` : "No origins yet";
}

const label = "Requests from other sites";
const help = "CORS grants no access by itself.";

const allowed = group(fields, { label: "Allowed from these origins" });

/** One choice removes it all, which clearing four boxes would make a chore. */
export const cors = optional(
  projection(
    { ...group(fields, { label: "CORS", describe }), optional: true },
    {
      shown: optional(
        variant(
          { allowed: { field: allowed, matches: isObject } },
          { label, help, noneLabel: "Not allowed" },
        ),
      ),
      read: (stored) => stored,
      write: (shown) => shown,
      locate: (path) => path,
    },
  ),
);
