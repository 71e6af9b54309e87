import type { Slot } from "@/lib/patch/json";
import { getAt, type Path } from "@/lib/patch/path";
import { locate } from "./describe";
import type { Field } from "./field";

/** A path of a spec as the form labels it: "Shares › /media › Name". */
export function placeOf(root: Field, spec: Slot, path: Path): string {
  const rows = path.flatMap((key, depth) =>
    typeof key === "number"
      ? [getAt(spec, path.slice(0, depth + 1)) ?? null]
      : [],
  );
  // A last, empty key makes the trail name a row that the path ends at.
  const { trail } = locate(root, { path: [...path, ""], rows });
  const labels = trail.filter((name) => name && !name.startsWith("#"));
  return labels.join(" › ") || root.label;
}
