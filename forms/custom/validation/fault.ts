import { stableText } from "@/lib/patch/json";
import { groupBy } from "@/lib/patch/group-by";
import { toPointer, type Path } from "@/lib/patch/path";
import { newSchema, type Limit, type Schema } from "../schema/schema";

/** One way in which a value fails a schema, whichever validator found it. */
export interface Fault {
  /** Leads to the member itself, if one is missing or not allowed. */
  path: Path;
  /** Has the keyword that failed. */
  schema: Schema;
  problem:
    | Limit
    | "type"
    | "values"
    | "pattern"
    | "format"
    | "required"
    | "unknown"
    | "name"
    | "unique"
    | "contains"
    | "surplus"
    | "never"
    | "not"
    | "several"
    | "either"
    | "costly";
}

/**
 * Why a value at `path` fits none of a choice's branches, given the faults of
 * each. Only the branch that it comes closest to gets a say.
 */
export function closestFaults(branches: Fault[][], path: Path): Fault[] {
  const depth = (fault: Fault) => fault.path.length - path.length;
  const isWrongType = (fault: Fault) =>
    depth(fault) === 0 && ["type", "never"].includes(fault.problem);
  const isWrongValue = (fault: Fault) =>
    fault.problem === "values" &&
    (depth(fault) === 0 ||
      (depth(fault) === 1 && fault.schema.values?.length === 1));

  // A pattern beside a list of values mostly spells those values otherwise.
  const missesPattern = (fault: Fault) =>
    depth(fault) === 0 && fault.problem === "pattern";
  const listsValues = branches.some(
    (faults) => faults.some(isWrongValue) && !faults.some(isWrongType),
  );

  let left = listsValues
    ? branches.filter(
        (faults) => faults.some(isWrongValue) || !faults.some(missesPattern),
      )
    : branches;
  for (const rulesOut of [isWrongType, isWrongValue]) {
    const others = left.filter((faults) => !faults.some(rulesOut));
    if (others.length === 0) return united(left.flat().filter(rulesOut));
    left = others;
  }

  // Members that are missing or foreign say more about a branch than typos do.
  const isMisfit = (fault: Fault) =>
    depth(fault) === 1 && ["required", "unknown"].includes(fault.problem);
  const distance = (faults: Fault[]) =>
    faults.filter(isMisfit).length + faults.length / (faults.length + 1);
  const least = Math.min(...left.map(distance));
  const closest = left.filter((faults) => distance(faults) === least);

  const missing = closest.flatMap(([first, ...more]) =>
    first?.problem === "required" && isMisfit(first) && more.length === 0
      ? String(first.path.at(-1))
      : [],
  );
  const required = [...new Set(missing)];
  return required.length > 1
    ? [{ path, problem: "either", schema: newSchema({ required }) }]
    : (closest[0] ?? []);
}

/** One fault that offers all the types or values that the branches would take. */
function united(faults: Fault[]): Fault[] {
  const [most = []] = [
    ...groupBy(faults, ({ path }) => toPointer(path)).values(),
  ].sort((a, b) => b.length - a.length);
  const first = most.find(({ problem }) => problem !== "never");
  if (!first) return most.slice(0, 1);

  const values = most.flatMap(({ schema }) => schema.values ?? []);
  const schema = newSchema({
    types: [...new Set(most.flatMap(({ schema }) => schema.types ?? []))],
    values: [...new Map(values.map((v) => [stableText(v), v])).values()],
  });
  return [{ ...first, schema }];
}
