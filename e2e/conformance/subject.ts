import type { TestContext } from "vitest";
import type { JsonObject } from "@/lib/patch/json";

/** Changes a spec in place. */
export type Edit = (spec) => unknown;

/** A spec of one kind, and things that people might do to it. */
export interface Sample {
  kind: string;
  /** For a kind that is the workspace's own form: its JSON Schema. */
  schema?: JsonObject;
  spec(name: string): JsonObject;
  /** The edits are left out only for a kind that has nothing to edit. */
  mine?: Edit;
  /** To something else than `mine`, and where possible in the same list. */
  theirs?: Edit;
  /** To the same thing as `mine`, with another result. */
  clashing?: Edit;
  /** With `mine`, it takes two writes wherever a provider has several. */
  further?: Edit;
  /** Takes out what does not read back as it was written. */
  hideSecrets?: Edit;
}

/** The place of one resource at a provider, seen without Formwork's drivers. */
export interface Site {
  /** The connection's settings. Without them, the built-in connection. */
  settings?: JsonObject;
  /** The sample's spec, with what this provider needs besides. */
  complete?(spec: JsonObject): JsonObject;
  /** What the provider holds, shaped as a spec, or nothing. It may hold more. */
  read(): Promise<JsonObject | undefined>;
  /** The part of a spec that `read` can see. By default, all. */
  visible?(spec: JsonObject): JsonObject;
  editOutside(edit: Edit): Promise<unknown>;
  /** Anything that differs after a write, even one of the same content. */
  writes(): Promise<unknown>;
  /** Makes the last write of `mine` and `further` fail. Gives the repair. */
  sabotage(): Promise<() => unknown>;
  /** For what always exists: puts a spec there, and gives the ID to adopt. */
  seed?(spec: JsonObject): string;
}

export interface Subject {
  provider: string;
  sample: Sample;
  /** The real server that it runs against, if it does. */
  server?: string;
  /** Whether the change that is sabotaged has a finished step to undo. */
  stepwise?: boolean;
  /** Whether its tests share something, and so cannot run side by side. */
  serial?: boolean;
  /** Runs once. What it gives runs in each test, with a name of its own. */
  prepare(dataDir: string): Promise<Open>;
}

export type Open = (name: string, test: TestContext) => Promise<Site>;

export function edited(spec: JsonObject, ...edits: Edit[]): JsonObject {
  const copy = structuredClone(spec);
  for (const edit of edits) edit?.(copy);
  return copy;
}
