import {
  isObject,
  keysOf,
  member,
  objectFrom,
  type Json,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import type { SpecFiles } from "@/lib/schema/form";
import { parseJsonText } from "@/lib/schema/json-text";

/** A member of the spec, as the file that `aws s3api put-bucket-*` takes. */
interface Part {
  key: string;
  file: string;
  /** The file's only member, if the value is not the whole file. */
  wrapper?: string;
  write?: (value: Json) => Json;
  read?: (value: Json, file: string) => Json;
}

const PARTS: Part[] = [
  { key: "versioning", file: "versioning.json", wrapper: "Status" },
  { key: "cors", file: "cors.json", wrapper: "CORSRules" },
  { key: "lifecycle", file: "lifecycle.json", wrapper: "Rules" },
  { key: "policy", file: "policy.json" },
  {
    key: "tags",
    file: "tagging.json",
    wrapper: "TagSet",
    write: toTagSet,
    read: fromTagSet,
  },
];

/** Holds the members of the spec that the form does not know. */
const OTHER = "other.json";

const partFor = (key: string) => PARTS.find((part) => part.key === key);

export const files: SpecFiles = {
  names: [...PARTS.map((part) => part.file), OTHER],

  write(spec) {
    const contents = PARTS.flatMap(({ key, file, wrapper, write }) => {
      const value = member(spec, key);
      if (value === undefined) return [];
      const content = write ? write(value) : value;
      return [[file, toText(wrapper ? { [wrapper]: content } : content)]];
    });
    const other = objectFrom(
      Object.entries(spec).filter(([key]) => !partFor(key)),
    );
    if (keysOf(other).length > 0) contents.push([OTHER, toText(other)]);
    return Object.fromEntries(contents);
  },

  read(texts) {
    const known = PARTS.map(
      (part) => [part.key, readPart(part, texts[part.file])] as const,
    );
    return { ...objectFrom(known), ...readOther(texts[OTHER]) };
  },
};

function toText(value: Json): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

function unreadable(file: string, reason: string): Error {
  return new Error(`${file} cannot be read. ${reason}`);
}

function parse(file: string, text: string): Json {
  const parsed = parseJsonText(text.replace(/^\uFEFF/, ""));
  if (parsed.error !== undefined) throw unreadable(file, parsed.error);
  return parsed.value;
}

function readPart({ file, wrapper, read }: Part, text?: string): Slot {
  if (text === undefined) return undefined;
  const content = parse(file, text);
  if (!wrapper) return content;

  if (!isObject(content)) {
    throw unreadable(file, `Write it as {"${wrapper}": …}.`);
  }
  // The spec has no place for it, so the next write would drop it unseen.
  const stray = keysOf(content).find((key) => key !== wrapper);
  if (stray !== undefined) {
    throw unreadable(file, `It may hold only "${wrapper}"; remove "${stray}".`);
  }
  const value = content[wrapper];
  return read && value !== undefined ? read(value, file) : value;
}

function readOther(text?: string): JsonObject {
  const other = text === undefined ? {} : parse(OTHER, text);
  if (!isObject(other)) throw unreadable(OTHER, "It must hold an object.");
  const misplaced = keysOf(other).map(partFor).find(Boolean);
  if (misplaced) {
    throw unreadable(OTHER, `Move "${misplaced.key}" to ${misplaced.file}.`);
  }
  return other;
}

function toTagSet(tags: Json): Json {
  if (!isObject(tags)) return tags;
  return Object.entries(tags)
    .filter(([, Value]) => Value !== undefined)
    .map(([Key, Value]) => ({ Key, Value }));
}

function fromTagSet(tagSet: Json, file: string): Json {
  const advice = 'Write "TagSet" as a list of {"Key": …, "Value": …}.';
  if (!Array.isArray(tagSet)) throw unreadable(file, advice);

  const tags = new Map<string, Json>();
  for (const tag of tagSet) {
    const [key, value] = [member(tag, "Key"), member(tag, "Value")];
    if (typeof key !== "string" || value === undefined) {
      throw unreadable(file, advice);
    }
    if (tags.has(key)) {
      throw unreadable(file, `The key "${key}" appears twice; remove one.`);
    }
    tags.set(key, value);
  }
  return objectFrom(tags);
}
