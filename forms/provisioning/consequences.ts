import { formatKey } from "@/lib/layers/keys";
import { reachOf, type Reach } from "@/lib/layers/reach";
import { DEEP_TABLES } from "@/lib/layers/rules";
import { groupBy } from "@/lib/patch/group-by";
import { equal, type JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Consequence } from "@/lib/schema/form";
import { count, listed } from "@/lib/schema/messages";
import { isSecretReference } from "@/lib/schema/secrets";
import { effectiveIn } from "./effective";
import { byEnvironment, titleOf, VARIABLES } from "./layers";
import { isSecretText } from "./secrets";

const MAX_NAMED = 3;

/** Which environments each change reaches, and where a higher layer hides it. */
export function consequences(before: JsonObject, after: JsonObject) {
  if (equal(before, after)) return [];
  const stacks = (spec: JsonObject) =>
    byEnvironment((environment) => effectiveIn(spec, environment).layers);
  const edits = reachOf(stacks(before), stacks(after), DEEP_TABLES);

  const alike = groupBy(edits, (edit) => `${edit.layer} ${outcome(edit)}`);
  return [
    ...[...alike.values()].flatMap((group) =>
      notice(group, (keys, edit) => {
        return `The change to ${keys} in ${titleOf(edit.layer)} ${outcome(edit)}`;
      }),
    ),
    ...notice(
      edits.filter(addsSecret),
      (keys) =>
        `The files get a reference in place of the secret in ${keys}. If a tool must read it there, use a placeholder such as \`{{env.NAME}}\`.`,
    ),
  ];
}

function addsSecret({ path, before, after }: Reach): boolean {
  if (typeof after !== "string" || isSecretReference(before)) return false;
  return isSecretText(path.at(-1) ?? "", after);
}

function notice(
  edits: Reach[],
  sentence: (keys: string, first: Reach) => string,
): Consequence[] {
  const [first] = edits;
  if (!first) return [];
  const keys = edits
    .slice(0, MAX_NAMED)
    .map(({ path }) => literal(formatKey(path)));
  const more = edits.length - keys.length;
  if (more > 0) keys.push(count(more, "other key"));
  const { layer } = first;
  const isOneKey = edits.length === 1 && layer !== VARIABLES.id;
  const path = isOneKey ? [layer, ...first.path] : [layer];
  return [{ effect: "notice", path, message: sentence(listed(keys), first) }];
}

function outcome({ reaches, hidden }: Reach): string {
  const reach =
    reaches.length > 0
      ? `reaches ${listed(reaches)}.`
      : "changes no environment's result.";
  const hiding = [...groupBy(hidden, ({ by }) => by)].map(
    ([by, where]) =>
      ` The ${titleOf(by)} layer hides it in ${listed(where.map((one) => one.environment))}.`,
  );
  return reach + hiding.join("");
}
