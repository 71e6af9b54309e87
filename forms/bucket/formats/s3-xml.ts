import { excerpt, FileError } from "@/lib/formats/file-error";
import type { Source } from "@/lib/formats/import-file";
import {
  addMember,
  itemsOf,
  treeOf,
  type Members,
  type Tree,
} from "@/lib/formats/tree";
import { readXml, writeXml, type XmlElement } from "@/lib/formats/xml";
import { isObject, type Json } from "@/lib/patch/json";

const NAMESPACE = "http://s3.amazonaws.com/doc/2006-03-01/";

/** XML repeats these, where JSON has a list under the name with an "s". */
const REPEATED = [
  ...["CORSRule", "AllowedOrigin", "AllowedMethod", "AllowedHeader"],
  ...["ExposeHeader", "Rule", "Transition", "NoncurrentVersionTransition"],
];

const ROOTS = [
  ...["CORSConfiguration", "LifecycleConfiguration"],
  ...["VersioningConfiguration", "Tagging"],
];

/** When one of these is empty, it is an empty object rather than empty text. */
const CONTAINERS = [...ROOTS, "Filter", "And", "Expiration", "TagSet"];

/** Spaces count here: trimmed, a prefix of " " would match every object. */
const EXACT = ["Prefix", "Key", "Value"];

/** The document as `aws s3api` would show it, under its root's name. */
export function readS3Xml({ text, warn }: Source): Tree {
  function toTree({ name, content, offset }: XmlElement): Tree {
    if (
      typeof content === "string" &&
      (content || !CONTAINERS.includes(name))
    ) {
      if (
        EXACT.includes(name) &&
        /^\s*\n|\n\s*$/.test(content.slice(0, 2000))
      ) {
        const message = `${excerpt(name)} has a line break at one end, which S3 takes as part of it.`;
        warn(message, offset);
      }
      return { value: content, offset };
    }

    const children = typeof content === "string" ? [] : content;
    if (name === "TagSet") return { value: children.map(toTree), offset };

    const members: Members = new Map();
    for (const child of children) {
      if (!isRepeated(name, child.name)) {
        addMember(members, child.name, toTree(child));
        continue;
      }
      const key = `${child.name}s`;
      if (!Array.isArray(members.get(key)?.value)) {
        addMember(members, key, { value: [], offset: child.offset });
      }
      itemsOf(members.get(key)).push(toTree(child));
    }
    return { value: members, offset };
  }

  const root = readXml(text, warn, (name) => !EXACT.includes(name));
  if (ROOTS.includes(root.name))
    return treeOf({ [root.name]: toTree(root) }, 0);
  const message = `The root element is ${excerpt(root.name)}. Import one of ${ROOTS.map(excerpt).join(", ")}.`;
  throw new FileError(message, root.offset);
}

function isRepeated(parent: string, name: string): boolean {
  return name === "Tag" ? parent === "And" : REPEATED.includes(name);
}

export function writeS3Xml(root: string, document: Json): string {
  return writeXml(toElement(root, document), NAMESPACE);
}

function toElement(name: string, value: Json): XmlElement {
  if (!isObject(value)) {
    const content = typeof value === "string" ? value : JSON.stringify(value);
    return { name, content };
  }
  const content = Object.entries(value).flatMap(([key, child = null]) => {
    if (child === null) return [];
    const singular = key.slice(0, -1);
    return Array.isArray(child) && isRepeated(name, singular)
      ? child.map((item) => toElement(singular, item))
      : toElement(key, child);
  });
  return { name, content };
}
