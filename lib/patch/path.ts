import { isObject, member, withMember, type Slot } from "./json";

/** Object keys are strings and array indexes are numbers. */
export type Path = readonly (string | number)[];

/** The RFC 6901 JSON Pointer for a path. */
export function toPointer(path: Path): string {
  const escape = (key: string) =>
    key.replace(/[~/]/g, (sign) => (sign === "~" ? "~0" : "~1"));
  return path
    .map((key) => `/${typeof key === "number" ? key : escape(key)}`)
    .join("");
}

export function fromPointer(pointer: string): string[] {
  return pointer
    .split("/")
    .slice(1)
    .map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
}

export function startsWith(path: Path, prefix: Path): boolean {
  return prefix.every((key, index) => path[index] === key);
}

/** The array index that a key names, if it names one. */
function toIndex(key: string | number): number | undefined {
  return /^(0|[1-9]\d*)$/.test(String(key)) ? Number(key) : undefined;
}

export function getAt(value: Slot, path: Path): Slot {
  return path.reduce<Slot>(
    (parent, key) =>
      Array.isArray(parent)
        ? parent[toIndex(key) ?? -1]
        : member(parent, String(key)),
    value,
  );
}

/** A pointer's path, with numbers where `value` has lists. */
export function pathIn(value: Slot, pointer: string): Path {
  return fromPointer(pointer).map((key) => {
    const step = Array.isArray(value) ? Number(key) : key;
    value = getAt(value, [key]);
    return step;
  });
}

/** A copy with `value` at `path`. An absent value removes the member or row. */
export function setAt(root: Slot, path: Path, value: Slot): Slot {
  const [key, ...rest] = path;
  if (key === undefined) return value;

  const old = getAt(root, [key]);
  const child = setAt(old, rest, value);
  if (child === old) return root;

  if (Array.isArray(root) || (root === undefined && typeof key === "number")) {
    const index = toIndex(key);
    if (index === undefined) return root;
    const rows = child === undefined ? [] : [child];
    return (root ?? []).toSpliced(index, 1, ...rows);
  }
  return withMember(isObject(root) ? root : {}, String(key), child);
}
