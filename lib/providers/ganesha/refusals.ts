import { join } from "node:path";
import { isWithin, shareTree } from "@/forms/file-storage/access/tree";
import { rowsAt, textAt } from "@/forms/loose-spec";
import type { JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { isWritable } from "./clients";
import { HAND_EDITS } from "./read-section";
import { readRecords } from "./records";
import { findSections, sectionOf, withSection } from "./sections";
import type { Site } from "./site";
import { exportsIn, parseConfig } from "./syntax";

/** Why the resource `id` cannot have this spec in this file, if it cannot. */
export function refusalOf(
  site: Site,
  file: string,
  id: string,
  spec: JsonObject,
): string | undefined {
  const [first] = refusals(site, file, id, spec);
  return first;
}

function* refusals(site: Site, file: string, id: string, spec: JsonObject) {
  const edits = rowsAt(spec, HAND_EDITS);
  if (edits.length > 0) {
    yield `The exports file was edited by hand in a way that a share cannot express, and writing would lose that. ${edits.slice(0, 3).join(" ")} Undo it in the file.`;
  }

  const tree = shareTree(spec);
  if (tree.size < rowsAt(spec, "shares").length) {
    yield "A share's path is not valid, or is another's too. Remove that share.";
  }

  const taken = takenPaths(file, id);
  for (const { directory, share, grants } of tree.values()) {
    const path = literal(directory);
    if (directory === "/") {
      yield "Ganesha keeps `/` for the list of its exports. Give the share a path such as `/data`.";
    }

    const written = new Set(
      grants.filter(({ block }) => isWritable(block)).map(({ index }) => index),
    );
    const entry = rowsAt(share, "acl").find((_, index) => !written.has(index));
    if (entry !== undefined) {
      yield `The client ${literal(textAt(entry, "target"))} of ${path} cannot be written for Ganesha. Use \`*\`, an address or a range, but no IPv6 prefix from 100 to 127.`;
    }

    const own = [site.exportsFile, site.pidFile, site.logFile];
    if (own.some((file) => isWithin(file, join(site.root, directory)))) {
      yield `The folder of ${path} holds Ganesha's own files. Choose another path.`;
    }
    yield* clashes(directory, taken);
  }
}

interface Taken {
  pseudo: string;
  owner: string;
}

export function* clashes(directory: string, taken: Taken[]) {
  for (const { pseudo, owner } of taken) {
    const path = literal(directory);
    if (pseudo === directory) {
      yield `The path ${path} belongs to ${owner}. Choose another path.`;
    } else if (isWithin(directory, pseudo) || isWithin(pseudo, directory)) {
      yield `The path ${path} would nest with ${literal(pseudo)}, which belongs to ${owner}. Choose a path apart from it.`;
    }
  }
}

/** A share keeps its path even while it is not exported. */
function takenPaths(file: string, id: string): Taken[] {
  const others = [...findSections(file).keys()].filter((other) => other !== id);
  const shares = others.flatMap((other) => {
    const records = readRecords(sectionOf(file, other) ?? "");
    const tree = shareTree({ shares: records.shares.map((r) => r.share) });
    const owner = `the file storage ${literal(other)}`;
    return [...tree.keys()].map((pseudo) => ({ pseudo, owner }));
  });
  return [...shares, ...foreignPaths(withSection(file, id))];
}

export function foreignPaths(text: string): Taken[] {
  const owner = "an export that Formwork does not manage";
  // A server may define the root that all other exports hang from.
  return exportsIn(parseConfig(text))
    .filter(({ pseudo }) => pseudo !== "" && pseudo !== "/")
    .map(({ pseudo }) => ({ pseudo, owner }));
}
