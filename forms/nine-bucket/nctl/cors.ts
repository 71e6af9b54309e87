import { excerpt } from "@/lib/formats/file-error";
import { DEFAULT_MAX_AGE } from "../cors";
import {
  FlagError,
  parseCount,
  sortedSet,
  splitList,
  splitPair,
  trim,
  unlessEmpty,
  type Changes,
} from "./chunks";
import { withoutAbsent, type Cors } from "./parts";

const KEYS = ["origins", "allowed-headers", "response-headers", "max-age"];

/** Every value that was given for each key that was named. */
function parse(flag: string, chunks: string[]): Map<string, string[]> {
  const named = new Map<string, string[]>();
  for (const chunk of chunks.filter(trim)) {
    const [key, value = ""] = splitPair(chunk);
    if (!KEYS.includes(key)) {
      const fault = key ? `the unknown key ${excerpt(key)}` : "no key";
      const cause = `${excerpt(chunk)} has ${fault}. Use one of ${KEYS.join(", ")}.`;
      throw new FlagError(flag, cause);
    }
    if (!named.has(key)) named.set(key, []);
    named.get(key)?.push(value);
  }
  return named;
}

function parseMaxAge(values: string[]): number {
  const [first = 0, second] = new Set(
    values.filter(Boolean).map((text) => parseCount("cors", "max-age", text)),
  );
  if (second === undefined) return first;
  const cause = `\`max-age\` is given as both ${first} and ${second}. Keep one.`;
  throw new FlagError("cors", cause);
}

/** nctl's `PatchCORS`. It gives nothing where nctl gives null. */
export function patchCors(
  current: Cors | undefined,
  { add = [], remove = [] }: Omit<Changes, "clear">,
): Cors | undefined {
  if (add.length + remove.length === 0) return current;

  const added = parse("cors", add);
  const ages = added.get("max-age");
  // nctl only ever sees what the server has filled its defaults into.
  const oldAge = current ? (current.maxAge ?? DEFAULT_MAX_AGE) : 0;
  const maxAge = ages ? parseMaxAge(ages) : oldAge;

  const removed = parse("delete-cors", remove);
  if (removed.has("max-age")) {
    const cause = "`max-age` cannot be removed. Set it with `--cors max-age=`.";
    throw new FlagError("delete-cors", cause);
  }
  const unwanted = (key: string) =>
    new Set(splitList(removed.get(key)?.join()));

  function patchList(key: string, items: string[] = []) {
    const more = added.get(key);
    const all = more ? sortedSet([...items, ...splitList(more.join())]) : items;
    const gone = unwanted(key);
    return all.filter((item) => !gone.has(item));
  }

  const origins = patchList("origins", current?.origins);
  if (origins.length === 0 && unwanted("origins").size > 0) return undefined;
  const allowed = patchList("allowed-headers", current?.allowedHeaders);
  const exposed = patchList("response-headers", current?.responseHeaders);
  return withoutAbsent({
    ...current,
    origins,
    allowedHeaders: unlessEmpty(allowed),
    responseHeaders: unlessEmpty(exposed),
    maxAge,
  });
}
