import { equal, isObject, type Slot } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import { listed } from "@/lib/schema/messages";
import type { Fault } from "../blueprint-error";
import { resolve, type Known } from "./known";

/** Where a part of a blueprint stands, and what it can name there. */
export interface Site {
  path: Path;
  scope: Known;
  /** It decides what the review lists, so it cannot wait for the provider. */
  early?: boolean;
}

export function inside(site: Site, ...keys: Path): Site {
  return { ...site, path: [...site.path, ...keys] };
}

export function named(name: string, { scope, early }: Site): Known | string {
  if (!/^[\w-]+(\.[\w-]+)*$/.test(name)) {
    return `${literal(name)} is not a name. Write one as \`answers.bucket\`.`;
  }
  const known = resolve(scope, name);
  if (typeof known === "string" || !(early && known.late)) return known;
  return `${literal(name)} is known only once it is deployed, and this must be known for the review.`;
}

export function* conditionFaults(condition: Slot, site: Site): Iterable<Fault> {
  if (condition === undefined) return;
  if (!isObject(condition) || Object.keys(condition).length === 0) {
    const message =
      "A condition maps names to values, as in `answers.public: true`.";
    return yield { path: site.path, message };
  }

  for (const [name, expected] of Object.entries(condition)) {
    const at = inside(site, name);
    if (name === "not") {
      yield* conditionFaults(expected, at);
    } else if (name !== "any" && name !== "all") {
      const message = testFault(name, expected, site);
      if (message) yield { path: at.path, message };
    } else if (Array.isArray(expected) && expected.length > 0) {
      for (const [index, part] of expected.entries()) {
        yield* conditionFaults(part, inside(at, index));
      }
    } else {
      const message = `${literal(name)} takes a list of conditions.`;
      yield { path: at.path, message };
    }
  }
}

function testFault(name: string, expected: Slot, site: Site) {
  const known = named(name, site);
  if (typeof known === "string") return known;
  if (typeof expected === "boolean") return undefined;

  const wanted = Array.isArray(expected) ? expected : [expected];
  if (wanted.length === 0 || wanted.some((one) => typeof one === "object")) {
    return `Compare ${literal(name)} with a value or a list of values, or write \`true\` or \`false\` to ask whether it is filled in.`;
  }
  if (wanted.some((one) => String(one).includes("{{"))) {
    return "A condition compares with fixed values, and takes no placeholder.";
  }
  const { values } = known.items ?? known;
  const stray = wanted.find((one) => !values?.some((v) => equal(v, one)));
  if (!values || stray === undefined) return undefined;
  const possible = values.map((value) => literal(JSON.stringify(value)));
  return `${literal(name)} is never ${literal(JSON.stringify(stray))}. Its values are ${listed(possible)}.`;
}
