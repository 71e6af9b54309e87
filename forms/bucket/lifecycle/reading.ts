/** What rules mean, whatever their spelling. They need not be valid. */
import { member, type Json, type Slot } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import { numberAt, rowsAt, textAt } from "../members";
import { byIdentity } from "./by-identity";
import { modernizeRule, normalizeFilter } from "./normalize";
import { reachOf, type Reach } from "./reach";
import { dueOf, type Due } from "./schedule";

export interface Action {
  /** Within its rule. */
  path: Path;
  value: Json;
  due: Due;
  ofOldVersions: boolean;
  /** Where it moves objects to. Without one, it deletes them. */
  storageClass?: string;
  /** How many of the newest old versions it leaves alone. */
  spared: number;
}

export interface Rule {
  index: number;
  id?: string;
  enabled: boolean;
  /** Absent while no scope is chosen. */
  filter: Slot;
  reach: Reach;
  actions: Action[];
  abortDays?: number;
  removesMarkers: boolean;
}

/** An action of an enabled rule. */
export interface Effect {
  rule: Rule;
  action: Action;
  reach: Reach;
}

function actionsOf(rule: Json): Action[] {
  function read(path: Path, value: Slot, storageClass?: string): Action[] {
    const due = dueOf(value);
    if (value === undefined || !due) return [];
    const ofOldVersions = String(path[0]).startsWith("Noncurrent");
    const spared = numberAt(value, "NewerNoncurrentVersions") ?? 0;
    return [{ path, value, due, ofOldVersions, storageClass, spared }];
  }
  const deletion = (key: string) => read([key], member(rule, key));
  const moves = (key: string) =>
    rowsAt(rule, key).flatMap((step, index) => {
      const storageClass = textAt(step, "StorageClass");
      return storageClass ? read([key, index], step, storageClass) : [];
    });

  return [
    ...deletion("Expiration"),
    ...moves("Transitions"),
    ...deletion("NoncurrentVersionExpiration"),
    ...moves("NoncurrentVersionTransitions"),
  ];
}

const readRule = byIdentity((given: Json): Omit<Rule, "index"> => {
  const rule = modernizeRule(given);
  const scope = member(rule, "Filter");
  const filter = scope && normalizeFilter(scope);
  const abort = member(rule, "AbortIncompleteMultipartUpload");
  return {
    id: textAt(rule, "ID"),
    enabled: member(rule, "Status") === "Enabled",
    filter,
    reach: reachOf(filter),
    actions: actionsOf(rule),
    abortDays: numberAt(abort, "DaysAfterInitiation"),
    removesMarkers:
      member(member(rule, "Expiration"), "ExpiredObjectDeleteMarker") === true,
  };
});

const readRules = byIdentity((rows: Json[]) =>
  rows.map((row, index): Rule => ({ index, ...readRule(row) })),
);

export function rulesOf(spec: Slot): Rule[] {
  return readRules(rowsAt(spec, "lifecycle"));
}

/** Whether it is on and has a scope, which an unfinished rule may not. */
export function isInForce(rule: Rule): boolean {
  return rule.enabled && rule.filter !== undefined;
}

export function deletes({ action }: { action: Action }): boolean {
  return action.storageClass === undefined;
}

export function effectsOf(rules: Rule[]): Effect[] {
  const effects: Effect[] = [];
  for (const rule of rules) {
    if (!rule.enabled) continue;
    for (const action of rule.actions) {
      effects.push({ rule, action, reach: rule.reach });
    }
  }
  return effects;
}

/** Whether `first` takes all that `second` would of an object, and no later. */
export function comesNoLater(first: Action, second: Action): boolean {
  return (
    first.ofOldVersions === second.ofOldVersions &&
    first.due.key === second.due.key &&
    first.due.day <= second.due.day &&
    first.spared <= second.spared
  );
}

/** As it reads inside a sentence. */
export function ruleName({ id, index }: Pick<Rule, "id" | "index">): string {
  return `rule ${id ? literal(id) : index + 1}`;
}

export function isVersioned(spec: Slot): boolean {
  const versioning = member(spec, "versioning");
  return versioning === "Enabled" || versioning === "Suspended";
}
