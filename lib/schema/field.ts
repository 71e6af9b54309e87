import type * as z from "zod";
import {
  isObject,
  member,
  objectFrom,
  type Json,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import type { Shape } from "@/lib/patch/shape";

/** What a form may know beyond its own values. Keep one object per editor. */
export interface Context {
  /** The resource's name at its provider. Unknown when only validating. */
  name?: string;
  /** Whether a running back end, rather than a file, receives the result. */
  live?: boolean;
  /** Whether stored data outlives the part or resource that is removed. */
  keepsData?: boolean;
  /** What destroying it does instead, if it cannot be deleted. */
  destroying?: { label: string; effect: string };
  /** The top-level fields that the provider does not honour. */
  lacks?: string[];
  /** Where pickers load their options, and the lists that it has. */
  connection?: { name: string; lists: string[] };
}

/** Sets `path` to `value`, or removes it. Without `path`, the finding's own. */
export interface Fix {
  label: string;
  path?: Path;
  value: Slot;
}

/** What a rule reports. Paths are relative to the field that has the rule. */
export interface Finding {
  path?: Path;
  /** Where it shows, if `normalize` moved the value when the draft opened. */
  shownAt?: Path;
  message: string;
  /** An error, unless it says otherwise. Warnings never block. */
  severity?: "error" | "warning";
  fix?: Fix;
  /** Names the part that it is about, where one control shows many. */
  about?: string;
}

/** Runs once the value has the right types throughout. */
export type Rule<T> = (value: T, context: Context) => Iterable<Finding>;

export interface Option {
  value: string;
  label?: string;
  hint?: string;
}

/** What every field has. `T` is its value. */
export interface Basics<T> {
  label: string;
  help?: string;
  /** Fills new objects once. In existing ones it shows as a placeholder. */
  initial?: T;
  /** What applies while it has no value. A choice shows it as chosen. */
  assumed?: T;
  /**
   * Shows the field only while this holds. It may read scalar siblings. One that
   * is hidden still has its value, so repeat that sibling's condition.
   */
  when?: (siblings: JsonObject) => boolean;
  /** Why the value cannot change once it has been applied. */
  immutable?: string;
  rules?: Rule<T>[];
  /** Judges an edit to an applied value. `after` is absent if it is removed. */
  transition?: (before: T, after: T | undefined, context: Context) => Finding[];
  /** The value in plain words, for differences and row summaries. */
  describe?: (value: T) => string;
  /** Rewrites equivalent spellings as one, for comparing. Takes any value. */
  normalize?: (value: Json) => Json;
  /** Where a spec sends this secret. Its reference works for that place alone. */
  secretScope?: (spec: JsonObject) => string;
  /**
   * It stands for a part of someone's own document: its draft is absent while
   * its value is, and `{}` and `[]` are values.
   */
  verbatim?: boolean;
  /** Whether the user may set it to null. */
  nullable?: boolean;
  /** The siblings that `when` reads, which then need not be scalars. */
  reads?: Record<string, Field>;
  /** What is submitted while it is hidden. Without this, nothing is. */
  hiddenValue?: Json;
  /** Validates the whole value, in place of this field and those inside it. */
  judge?: (value: Json) => Finding[];
  /** Finds its secrets, in place of the fields inside it. */
  findSecrets?: (value: Json) => { path: Path; field: Field; value: string }[];
}

export interface TextWidget {
  widget: "text";
  placeholder?: string;
  multiline?: boolean;
  /** Monospace, for paths, origins and addresses. */
  mono?: boolean;
  /** Whether "" is a value. Otherwise clearing the text removes the key. */
  blank?: boolean;
  autoComplete?: string;
  /** In a list's row: pasting several values makes a row of each. */
  splitsIntoRows?: boolean;
  /** While this holds, it is a secret, just as a password is. */
  secret?: (siblings: JsonObject) => boolean;
  /** In a projection's view: why this text cannot be turned into a value. */
  unreadable?: (text: string) => string | undefined;
}

/** A secret: write-only wherever it is stored. A spec holds a reference to it. */
export interface PasswordWidget {
  widget: "password";
  strength?: boolean;
  autoComplete?: string;
}

export interface NumberWidget {
  widget: "number";
  unit?: string;
  /** Clearing it leaves "", because removing its value would remove its row. */
  blank?: boolean;
  placeholder?: string;
}

/** What a picker may know beyond its siblings. */
export interface Surroundings {
  /** The whole draft as a spec, which may not be valid. */
  spec: JsonObject;
  context: Context;
}

export interface SelectWidget {
  widget: "select";
  options:
    Option[] | ((siblings: JsonObject, around: Surroundings) => Option[]);
  /** An API path that answers `{items: Option[]}`, once it can be known. */
  source?: (siblings: JsonObject, around: Surroundings) => string | undefined;
  /** Whether a value that is not offered may be typed. */
  custom?: boolean;
  /** Each option's `value` is the JSON text of what it stores. */
  encoded?: boolean;
  placeholder?: string;
}

export interface MultiSelectWidget {
  widget: "multi-select";
  options: Option[];
}

export interface SwitchWidget {
  widget: "switch";
  /** The stored values, where they are not `true` and `false`. */
  values?: { on: Json; off: Json };
}

/** A day, stored as its midnight in UTC. */
export interface DateWidget {
  widget: "date";
}

export interface ChipsWidget {
  widget: "chips";
  placeholder?: string;
}

export interface JsonWidget {
  widget: "json";
  /** It is edited key by key; see open-table.ts. */
  open?: boolean;
  /** The field that stands for a text at any depth, if that text is a secret. */
  secretField?: (key: string, text: string) => Field | undefined;
}

export interface GroupWidget {
  widget: "group";
  fields: Record<string, Field>;
  /** The field for a key that `fields` lacks. One key always gets the same. */
  others?: (key: string) => Field | undefined;
  /** Whether the user may add such keys. */
  extensible?: boolean;
}

export interface Preset<T = Json> {
  label: string;
  hint?: string;
  value: T;
}

export interface ListWidget {
  widget: "list";
  /** Its label names one row; its `describe` is the row's sentence. */
  row: Field;
  /** `rows` read as sentences and open one at a time; a `grid` is all inputs. */
  display: "rows" | "grid";
  /** Members that identify a row, strongest first. Each must be unique. */
  keys: string[];
  /** The keys identify a row only together, so each alone may repeat. */
  jointKeys?: boolean;
  /** Names a component that edits the rows in a way of its own, as a matrix. */
  drawing?: string;
  ordered: boolean;
  min?: number;
  max?: number;
  presets?: Preset[];
  /** Shown while there are no rows. */
  emptyText?: string;
  /** Completes a new row, such as with a name that is not taken. */
  completeRow?: (row: JsonObject, others: Json[]) => JsonObject;
}

export interface Branch {
  field: Field;
  /** Whether a stored value belongs to this branch. The first that does wins. */
  matches: (value: Json) => boolean;
  /** It is offered only to a value that fits no other. */
  fallback?: boolean;
}

export interface VariantWidget {
  widget: "variant";
  branches: Record<string, Branch>;
  /** What to call having no value, if the variant is optional. */
  noneLabel?: string;
  /** Members that the branches share, and that go along to the chosen one. */
  common?: string[];
}

/** A value that is edited in another form than it is stored in. */
export interface ProjectionWidget {
  widget: "projection";
  stored: Field;
  shown: Field;
  /** Must accept any value, however malformed. */
  read: (stored: Slot, context: Context) => Slot;
  /** Gets the value that was read, to carry over what the view leaves out. */
  write: (shown: Slot, stored: Slot, context: Context) => Slot;
  /** Where in the view a stored path shows. By default, on the whole. */
  locate?: (path: Path, stored: Slot, shown: Slot, context: Context) => Path;
  /** Labels a JSON editor for the stored value, shown beside the view. */
  jsonLabel?: string;
}

export type Widget =
  | TextWidget
  | PasswordWidget
  | NumberWidget
  | SelectWidget
  | MultiSelectWidget
  | SwitchWidget
  | DateWidget
  | ChipsWidget
  | JsonWidget
  | GroupWidget
  | ListWidget
  | VariantWidget
  | ProjectionWidget;

/** One node of a form. `schema` gives its type, `shape` how it merges. */
export type Field<
  Schema extends z.ZodType = z.ZodType,
  W extends Widget = Widget,
> = Basics<Json> & W & { schema: Schema; shape: Shape; optional?: boolean };

export type FieldOf<Name extends Widget["widget"]> = Field<
  z.ZodType,
  Extract<Widget, { widget: Name }>
>;

export type ValueOf<F extends { schema: z.ZodType }> = z.infer<F["schema"]>;

export function childField(field: Field, key: string): Field | undefined {
  if (field.widget !== "group") return undefined;
  return Object.hasOwn(field.fields, key)
    ? field.fields[key]
    : field.others?.(key);
}

/** The keys of `value` that a group edits through `others`. */
export function otherKeys(group: GroupWidget, value: Slot): string[] {
  if (!group.others || !isObject(value)) return [];
  return Object.keys(value).filter(
    (key) => !Object.hasOwn(group.fields, key) && group.others?.(key),
  );
}

export function branchOf(field: VariantWidget, value: Slot) {
  if (value === undefined) return undefined;
  return Object.entries(field.branches).find(([, branch]) =>
    branch.matches(value),
  )?.[0];
}

/** A new value for a field. Hidden fields get their defaults in the draft. */
export function initialValue(field: Field): Slot {
  if (field.initial !== undefined || field.optional) return field.initial;
  if (field.widget === "list") return [];
  if (field.widget !== "group") return undefined;

  const children = Object.entries(field.fields);
  const values = objectFrom(
    children.map(([key, child]) => [key, initialValue(child)]),
  );
  return objectFrom(
    children.map(([key, child]) => [
      key,
      child.when?.(values) === false ? child.hiddenValue : member(values, key),
    ]),
  );
}
