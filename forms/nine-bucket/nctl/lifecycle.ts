import { excerpt } from "@/lib/formats/file-error";
import {
  byBytes,
  FlagError,
  parseCount,
  splitPair,
  trim,
  type Changes,
} from "./chunks";
import { withoutAbsent, type LifecyclePolicy } from "./parts";

const ADD = "lifecycle-policy";
const REMOVE = "delete-lifecycle-policy";
const MAX_DAYS = 2 ** 31 - 1;

/** Go's spellings. nctl takes an empty value as false. */
const TRUE = ["1", "t", "T", "true", "True", "TRUE"];
const FALSE = ["", "0", "f", "F", "false", "False", "FALSE"];

function parse(flag: string, chunk: string) {
  const segments = chunk.split(";").filter(trim);
  const values = new Map(segments.map(splitPair));
  if (values.has("")) {
    throw new FlagError(flag, `${excerpt(chunk)} has a value with no key.`);
  }
  const prefix = values.get("prefix");
  if (prefix) return { prefix, values };
  const subject = trim(chunk) ? excerpt(chunk) : "An empty policy";
  const cause = `${subject} names no prefix. Add one, such as \`prefix=logs/\`.`;
  throw new FlagError(flag, cause);
}

function parsePolicy(chunk: string): [string, LifecyclePolicy] {
  const { prefix, values } = parse(ADD, chunk);
  const days = values.get("expire-after-days");
  if (!days) {
    const cause = `${excerpt(chunk)} lacks \`expire-after-days\`. Add it, such as \`expire-after-days=30\`.`;
    throw new FlagError(ADD, cause);
  }
  const expireAfterDays = parseCount(ADD, "expire-after-days", days, MAX_DAYS);

  const live = values.get("is-live") ?? "";
  if (!TRUE.includes(live) && !FALSE.includes(live)) {
    const cause = `\`is-live\` must be \`true\` or \`false\`, and is ${excerpt(live)}.`;
    throw new FlagError(ADD, cause);
  }
  return [prefix, { prefix, expireAfterDays, isLive: TRUE.includes(live) }];
}

const prefixOf = (policy: LifecyclePolicy) => trim(policy.prefix ?? "");

/**
 * nctl's `PatchLifecyclePolicies`, except that every policy whose prefix is not
 * named stays. nctl drops those without a prefix, and all but one with the same.
 */
export function patchLifecyclePolicies(
  current: LifecyclePolicy[] | undefined,
  { clear = false, add = [], remove = [] }: Changes,
): LifecyclePolicy[] | undefined {
  if (!clear && add.length + remove.length === 0) return current;

  const added = new Map(add.map(parsePolicy));
  const removed = new Set(remove.map((chunk) => parse(REMOVE, chunk).prefix));
  const kept = clear ? [] : (current ?? []);

  return kept
    .filter((policy) => !added.has(prefixOf(policy)))
    .concat([...added.values()])
    .filter((policy) => !removed.has(prefixOf(policy)))
    .sort((a, b) => byBytes(prefixOf(a), prefixOf(b)))
    .map((policy) =>
      withoutAbsent({
        ...policy,
        expireAfterDays: policy.expireAfterDays || undefined,
        // A stored policy that lacks it has the server's default.
        isLive: policy.isLive ?? true,
      }),
    );
}
