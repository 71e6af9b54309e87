import * as z from "zod";
import { group, list } from "@/lib/schema/containers";
import { literal } from "@/lib/schema/describe";
import type { Finding, ValueOf } from "@/lib/schema/field";
import { optional, text } from "@/lib/schema/inputs";
import { count } from "@/lib/schema/messages";
import { acl, describeGrant, type AclEntry } from "./acl";
import { nameOfUpTo } from "./names";

export const shareNameSchema = nameOfUpTo(128);

export const pathSchema = z
  .string()
  .max(512)
  .regex(/^\//, "Start the path with `/`.")
  .regex(/^[a-zA-Z0-9/_-]*$/, "Use only letters, digits, `/`, `-` and `_`.");

/** The directory that a path names: `/a/`, `//a` and `/a` are all `/a`. */
export function directoryOf(path: string): string {
  return path.replace(/\/+/g, "/").replace(/(?<=.)\/$/, "");
}

/** Whether a path lies below another, by whole segments. */
export function isInside(path: string, outer: string): boolean {
  const [inner, around] = [directoryOf(path), directoryOf(outer)];
  return inner !== around && inner.startsWith(around.replace(/\/?$/, "/"));
}

export const MAX_SHARES = 255;

const share = group(
  {
    name: text({
      label: "Name",
      placeholder: "media",
      schema: shareNameSchema,
    }),
    path: text({
      label: "Path",
      help: "The directory that clients mount. It cannot be changed later.",
      placeholder: "/media",
      mono: true,
      schema: pathSchema,
      immutable:
        "A share's path cannot change. Add a share with the new path and another name, copy the files across, then remove this one.",
    }),
    acl,
  },
  {
    label: "Share",
    describe({ name, path, acl }) {
      const subject = name ? literal(name) : "Unnamed share";
      const place = path ? `at ${literal(path)}` : "with no path yet";
      return `${subject} ${place}: ${describeAcl(acl)}`;
    },
  },
);

export type Share = ValueOf<typeof share>;

function describeAcl(entries: AclEntry[]): string {
  if (entries.length === 0) return "not exported";
  if (entries.length <= 2) return entries.map(describeGrant).join("; ");

  const writers = entries.filter((entry) => entry.permission === "rw").length;
  const total = count(entries.length, "ACL entry", "ACL entries");
  if (writers === 0) return `${total}, all read-only`;
  return `${total}, ${writers === entries.length ? "all" : writers} with write access`;
}

function* distinctDirectories(shares: Share[]): Iterable<Finding> {
  const firstSpelling = new Map<string, string>();
  const spellings = new Set<string>();
  for (const [index, { path }] of shares.entries()) {
    const directory = directoryOf(path);
    const other = firstSpelling.get(directory);
    if (other === undefined) {
      firstSpelling.set(directory, path);
    } else if (!spellings.has(path)) {
      // The list itself reports a path that is repeated letter for letter.
      yield {
        path: [index, "path"],
        message: `This is the same directory as ${literal(other)}, which another share has. Each needs its own.`,
      };
    }
    spellings.add(path);
  }
}

export const shares = optional(
  list(share, {
    label: "Shares",
    keys: ["path", "name"],
    max: MAX_SHARES,
    emptyText: "No shares yet. Add one to export a directory over NFS.",
    rules: [distinctDirectories],
  }),
);
