/** A small form that uses every kind of container, for testing the engine. */
import * as z from "zod";
import { member } from "@/lib/patch/json";
import {
  branchWith,
  group,
  keyValueMap,
  list,
  variant,
} from "@/lib/schema/containers";
import {
  chips,
  json,
  number,
  optional,
  password,
  select,
  text,
  toggle,
} from "@/lib/schema/inputs";

const days = number({ label: "Days", unit: "days", schema: z.int().min(0) });

const expiry = variant(
  {
    after: branchWith("days", group({ days }, { label: "After a while" })),
    on: branchWith(
      "date",
      group({ date: text({ label: "Date" }) }, { label: "On a date" }),
    ),
  },
  { label: "Expiry" },
);

const port = group(
  { port: number({ label: "Port", schema: z.int().max(65_535) }) },
  { label: "Port" },
);

const rule = group(
  {
    id: text({ label: "ID", schema: z.string().max(8) }),
    mode: select({
      label: "Mode",
      options: [{ value: "open" }, { value: "limited" }],
      initial: "open",
    }),
    limit: number({
      label: "Limit",
      initial: 10,
      when: (siblings) => member(siblings, "mode") === "limited",
    }),
    origins: optional(
      chips({ label: "Origins", item: z.string().regex(/^\w+$/, "One word.") }),
    ),
    expiry: optional(expiry),
    proxy: optional(
      group(
        {
          host: text({ label: "Host" }),
          ports: list(port, { label: "Ports" }),
        },
        { label: "Proxy" },
      ),
    ),
    listen: optional(list(port, { label: "Listen" })),
  },
  { label: "Rule" },
);

export const exampleRoot = group(
  {
    title: text({ label: "Title", help: "Shown in lists." }),
    note: optional(text({ label: "Note", initial: "Hello" })),
    enabled: optional(toggle({ label: "Enabled" })),
    secret: optional(password({ label: "Secret" })),
    extra: optional(json({ label: "Extra", schema: z.looseObject({}) })),
    rules: optional(
      list(rule, { label: "Rules", keys: ["id"], ordered: true, max: 5 }),
    ),
    tags: optional(
      keyValueMap({
        label: "Tags",
        rowLabel: "Tag",
        max: 3,
        key: text({ label: "Key", schema: z.string().max(12) }),
        value: text({ label: "Value", blank: true }),
      }),
    ),
  },
  { label: "Example" },
);
