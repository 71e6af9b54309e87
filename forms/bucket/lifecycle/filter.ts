import * as z from "zod";
import {
  isObject,
  keysOf,
  member,
  type Json,
  type Slot,
} from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import {
  branchWith,
  group,
  list,
  projection,
  variant,
} from "@/lib/schema/containers";
import { literal } from "@/lib/schema/describe";
import type { Finding } from "@/lib/schema/field";
import { number, optional, text } from "@/lib/schema/inputs";
import { numberAt } from "../members";
import { tagKey, tagValue } from "../settings";
import { literals } from "../wording";
import {
  AND_KEYS,
  conditionsOf,
  countConditions,
  FILTER_KEYS,
  isRewritable,
  pathOf,
  toFilter,
  unknownMembers,
} from "./conditions";
import { describeScope } from "./describe";
import { normalizeFilter } from "./normalize";

const Prefix = optional(
  text({
    label: "Prefix",
    help: "How the keys begin. End it with `/` to mean a folder: `logs` also matches `logs-2024.zip`.",
    placeholder: "logs/",
    mono: true,
  }),
);

const tag = group({ Key: tagKey, Value: optional(tagValue) }, { label: "Tag" });

const Tags = list(tag, {
  label: "Tags",
  help: "An object must have all of them.",
  display: "grid",
  keys: ["Key"],
});

const size = (label: string, least: number) =>
  optional(number({ label, unit: "bytes", schema: z.int().min(least) }));

const sizes = {
  ObjectSizeGreaterThan: size("Larger than", 0),
  ObjectSizeLessThan: size("Smaller than", 1),
};

const label = "Scope";

const stored = group(
  {
    Prefix,
    Tag: optional(tag),
    ...sizes,
    And: optional(
      group({ Prefix, Tags: optional(Tags), ...sizes }, { label: "All of" }),
    ),
  },
  {
    label,
    atomic: true,
    describe: describeScope,
    rules: [oneCondition, orderedSizes, knownConditions],
  },
);

const shown = variant(
  {
    // `Tags` is there even when it is empty, which tells the two apart.
    all: {
      field: group({}, { label: "All objects" }),
      matches: (view) => member(view, "Tags") === undefined,
    },
    some: branchWith(
      "Tags",
      group(
        { Prefix, Tags, ...sizes },
        { label: "Only some objects", rules: [someCondition] },
      ),
    ),
  },
  { label },
);

export const filter = projection(stored, {
  shown,
  read(value) {
    if (!isObject(value)) return undefined;
    const conditions = conditionsOf(value);
    return countConditions(conditions) > 0 ? conditions : {};
  },
  write(view, old) {
    if (view === undefined) return undefined;
    const conditions = conditionsOf({ And: view });
    // An unfinished "only some" must never be stored as "all".
    const unfinished =
      member(view, "Tags") !== undefined && countConditions(conditions) === 0;
    return unfinished ? undefined : toFilter(conditions, old);
  },
  locate,
});

function locate(path: Path, value: Slot): Path {
  const [key, ...rest] = path[0] === "And" ? path.slice(1) : path;
  if (key === "Tag") return ["Tags", 0, ...rest];
  const [index, ...within] = rest;
  if (key === "Tags" && typeof index === "number") {
    const offset = member(value, "Tag") === undefined ? 0 : 1;
    return ["Tags", index + offset, ...within];
  }
  return key === undefined ? [] : [key];
}

function* someCondition(view: Json): Iterable<Finding> {
  if (countConditions(conditionsOf({ And: view })) > 0) return;
  yield {
    path: ["Prefix"],
    message: "Enter a prefix, a tag or a size, or choose “All objects”.",
  };
}

function* oneCondition(value: Json): Iterable<Finding> {
  const used = FILTER_KEYS.filter((key) => member(value, key) !== undefined);
  if (used.length < 2) return;
  yield {
    message: `A filter holds one condition, and this has ${literals(used, 5)}. Put them together inside \`And\`.`,
    fix: isRewritable(value)
      ? { label: "Wrap them in `And`", value: normalizeFilter(value) }
      : undefined,
  };
}

function* orderedSizes(value: Json): Iterable<Finding> {
  const conditions = conditionsOf(value);
  const above = numberAt(conditions, "ObjectSizeGreaterThan") ?? -Infinity;
  const below = numberAt(conditions, "ObjectSizeLessThan") ?? Infinity;
  if (above < below) return;
  yield {
    path: pathOf(value, "ObjectSizeLessThan"),
    message: `No object is both over ${above} and under ${below} bytes. Raise this, or lower the other size.`,
  };
}

/** A misspelt condition is dropped on its way to S3, which widens the rule. */
function* knownConditions(value: Json): Iterable<Finding> {
  const inner = unknownMembers(member(value, "And"), AND_KEYS);
  const paths = [
    ...keysOf(unknownMembers(value, FILTER_KEYS)).map((key) => [key]),
    ...keysOf(inner).map((key) => ["And", key]),
  ];
  for (const path of paths) {
    yield {
      path,
      severity: "warning",
      message: `S3 knows no condition ${literal(path.join("."))}, so it does not limit this rule. Check its spelling and place.`,
    };
  }
}
