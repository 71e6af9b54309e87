import * as z from "zod";
import { isObject, member, type Json } from "@/lib/patch/json";
import { group, list, projection, variant } from "@/lib/schema/containers";
import { literal } from "@/lib/schema/describe";
import type { Finding } from "@/lib/schema/field";
import { number, optional, select, text, toggle } from "@/lib/schema/inputs";
import { defaultingTo } from "./placement";
import { describeDeletion, readPolicy } from "./policies";

function* prefixFindings(prefix: string): Iterable<Finding> {
  if (prefix === "") {
    yield {
      message:
        "Enter a prefix. To delete everything, choose “All objects”, which leaves the prefix out.",
    };
  }
  const cause = prefix.includes("*")
    ? "`*` is not a wildcard here"
    : prefix.startsWith("/")
      ? "keys do not usually start with `/`"
      : prefix !== prefix.trim() && "it starts or ends with a space";
  if (!cause) return;

  const meant = prefix
    .trim()
    .replace(/^\/+/, "")
    .replace(/(?<!\*)\*+$/, "");
  const label = meant ? `Use ${literal(meant)}` : "Apply to all objects";
  yield {
    severity: "warning",
    message: `${literal(prefix)} probably matches nothing: ${cause}.`,
    fix: meant.includes("*") ? undefined : { label, value: meant || undefined },
  };
}

const prefixText = { mono: true, blank: true, initial: "" };

/** A new policy starts with an empty prefix, so "all" is always a choice made. */
const prefix = projection(
  optional(
    defaultingTo(
      "",
      text({ ...prefixText, label: "Prefix", rules: [prefixFindings] }),
    ),
  ),
  {
    shown: variant(
      {
        some: {
          field: text({
            ...prefixText,
            label: "Objects with a prefix",
            help: "How the keys begin. End it with `/` to mean a folder: `logs` also matches `logs-2024.zip`.",
            placeholder: "logs/",
          }),
          matches: (view) => typeof view === "string",
        },
        all: { field: group({}, { label: "All objects" }), matches: isObject },
      },
      { label: "Scope" },
    ),
    read: (stored) => (stored === undefined ? {} : String(stored)),
    write: (view) => (isObject(view) ? undefined : (view ?? "")),
  },
);

const isLive = projection(
  optional(
    toggle({
      label: "What it deletes",
      empty: true,
      describe: (live) => (live ? "current objects" : "old versions"),
    }),
  ),
  {
    shown: select({
      label: "What it deletes",
      options: [
        { value: "live", label: "Current objects", hint: "What clients see" },
        { value: "archived", label: "Old versions", hint: "Needs versioning" },
      ],
    }),
    read: (stored) => (stored === false ? "archived" : "live"),
    write: (view) => view !== "archived",
  },
);

const expireAfterDays = optional(
  defaultingTo(
    0,
    number({
      label: "Delete after",
      unit: "days",
      schema: z.int32().min(0),
    }),
  ),
);

function describe(row: Json): string {
  const everything =
    member(row, "prefix") === "" ? "all objects (empty prefix)" : undefined;
  const policy = readPolicy(row);
  if (everything && !policy.days) return "New policy, with no prefix yet";
  return `Delete ${describeDeletion(policy, everything)}`;
}

const policy = group(
  { prefix: optional(prefix), expireAfterDays, isLive: optional(isLive) },
  { label: "Lifecycle policy", describe },
);

const policies = list(policy, {
  label: "Lifecycle policies",
  help: "Where several match an object, the one that deletes it soonest wins.",
  keys: ["prefix", "isLive"],
  jointKeys: true,
  emptyText: "No policies, so objects stay until someone deletes them.",
  presets: [
    {
      label: "Clean up temporary files",
      hint: "Deletes tmp/ after 7 days",
      value: { prefix: "tmp/", expireAfterDays: 7 },
    },
    {
      label: "Limit old versions",
      hint: "Deletes every old version after 30 days",
      value: { expireAfterDays: 30, isLive: false },
    },
  ],
});

/** They merge by their keys, but Nine lets two share them, so that only warns. */
export const lifecyclePolicies = optional({ ...policies, keys: [] });
