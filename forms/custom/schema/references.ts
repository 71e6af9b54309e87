import { isObject, type Json, type JsonObject } from "@/lib/patch/json";
import { fromPointer, getAt, toPointer, type Path } from "@/lib/patch/path";

/** Stands in for the address of a document that has no `$id`. */
const NOWHERE = "https://schema.invalid/form";

/** Their members' names are the author's, and never keywords. */
const MAPS = [
  "properties",
  "patternProperties",
  "$defs",
  "definitions",
  "dependencies",
  "dependentSchemas",
];
const DATA = ["const", "enum", "default", "examples"];

function parse(reference: string, base: string) {
  const [address = "", ...fragment] = reference.split("#");
  try {
    return {
      uri: address === "" ? base : new URL(address, base).href,
      fragment: decodeURIComponent(fragment.join("#")),
    };
  } catch {
    return { uri: address, fragment: fragment.join("#") };
  }
}

/** Finds what a reference leads to within one document. Nothing is fetched. */
export class References {
  private readonly named = new Map<string, Path>([[NOWHERE, []]]);
  private readonly bases = new Map<string, string>();

  constructor(private readonly document: JsonObject) {
    this.index(document, [], NOWHERE);
  }

  resolve(reference: string, from: Path): Path | "remote" | "missing" {
    const { uri, fragment } = parse(reference, this.baseOf(from));
    const resource = this.named.get(uri);
    if (!resource) return "remote";
    if (fragment !== "" && !fragment.startsWith("/")) {
      return this.named.get(`${uri}#${fragment}`) ?? "missing";
    }

    let path = resource;
    for (const key of fromPointer(fragment)) {
      const inList = Array.isArray(getAt(this.document, path));
      path = [...path, inList ? Number(key) : key];
    }
    return getAt(this.document, path) === undefined ? "missing" : path;
  }

  /** Validation starts at the root, so an anchor there is the outermost. */
  resolveDynamic(reference: string, from: Path) {
    const target = this.resolve(reference, from);
    if (typeof target === "string") return target;
    const anchorAt = (path: Path) =>
      getAt(this.document, [...path, "$dynamicAnchor"]) ??
      getAt(this.document, [...path, "$recursiveAnchor"]);
    const outer = this.resolve(`#${parse(reference, NOWHERE).fragment}`, []);
    const overrides =
      typeof outer !== "string" &&
      anchorAt(target) !== undefined &&
      anchorAt(outer) === anchorAt(target);
    return overrides ? outer : target;
  }

  private baseOf(path: Path): string {
    const own = this.bases.get(toPointer(path));
    return own ?? (path.length > 0 ? this.baseOf(path.slice(0, -1)) : NOWHERE);
  }

  private index(node: Json | undefined, path: Path, outer: string): void {
    if (Array.isArray(node)) {
      node.forEach((item, i) => this.index(item, [...path, i], outer));
    }
    if (!isObject(node)) return;

    const base = this.name(node, path, outer);
    for (const [key, value] of Object.entries(node)) {
      if (typeof value !== "object" || DATA.includes(key)) continue;
      if (MAPS.includes(key) && isObject(value)) {
        for (const [name, part] of Object.entries(value)) {
          this.index(part, [...path, key, name], base);
        }
      } else this.index(value, [...path, key], base);
    }
  }

  /** Notes a schema's `$id` and anchors, and gives the base for its parts. */
  private name(node: JsonObject, path: Path, outer: string): string {
    const id = node.$id ?? node.id;
    const { uri, fragment } = parse(typeof id === "string" ? id : "", outer);
    if (uri !== outer) {
      this.bases.set(toPointer(path), uri);
      if (!this.named.has(uri)) this.named.set(uri, path);
    }
    for (const anchor of [fragment, node.$anchor, node.$dynamicAnchor]) {
      if (anchor) this.named.set(`${uri}#${String(anchor)}`, path);
    }
    return uri;
  }
}
