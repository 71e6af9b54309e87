import type { CorsRequest } from "@/forms/bucket/cors/request";
import type { Inheritance } from "@/forms/deploio/layers/layer";
import type { JsonObject, Slot } from "@/lib/patch/json";
import type { Option } from "@/lib/schema/field";
import type { ResourceForm } from "@/lib/schema/form";
import type { Listing, StoredObject } from "@/lib/schema/survey";
import type { AccessKeys } from "./access-keys";
import type { Documents, FileText, TextChange } from "./documents/documents";
import type { GroupMembers } from "./group-members";
import type { Credentials } from "./credentials";
import type { Observation } from "./observation";
import type { PolicyVersions } from "./policy-versions";
import type { Metrics } from "./usage";

/**
 * One write to a back end: it takes one part of the resource from one value to
 * another. The write path journals it, checks `from` before and `to` after, and
 * undoes it by running it with the two swapped.
 */
export interface Step {
  /** In the imperative: "Write the CORS rules". */
  title: string;
  /** A top-level key of the spec. Without one, the whole resource. */
  part?: string;
  /**
   * One row of the list at `part`: the one whose member `key` is `value`, and
   * which has the members in `also`, where one alone does not identify it.
   */
  row?: { key: string; value: string; also?: Record<string, string> };
  /** For a row or the whole resource, absent means that it is created. */
  from: Slot;
  /** For a row or the whole resource, absent means that it is deleted. */
  to: Slot;
  /** It cannot be undone, so it belongs at the end of its plan. */
  irreversible?: boolean;
  /** It only prepares a later step, so it destroys and widens nothing. */
  preparatory?: boolean;
  /**
   * It may take away Formwork's right to read the resource. It comes last, and
   * counts as done if it is acknowledged and the read-back is then denied.
   */
  mayLockOut?: boolean;
  /**
   * The driver writes it only if live state still is `from`, and otherwise fails
   * as `stale`. The write path then merges it with what it finds, and retries.
   */
  guarded?: boolean;
  /** For a resource that is a file. Its text may change while its spec does not. */
  text?: TextChange;
}

export interface PreflightAnswer {
  status: number;
  /** The `access-control-*` headers, by lower-case name. */
  headers: Record<string, string>;
}

export interface ObjectPage {
  objects: StoredObject[];
  /** Where the listing goes on, unless this is its end. */
  next?: JsonObject;
}

/** Looks at the objects that a resource stores, and changes none. */
export interface Contents {
  list(id: string, listing: Listing, from?: JsonObject): Promise<ObjectPage>;
  /** Nothing if this one object's tags cannot be had, as when it is gone. */
  tags(id: string, object: StoredObject): Promise<StoredObject["tags"]>;
}

/** Reads and writes one kind of resource. `id` is its name at the provider. */
export interface Driver {
  /** What exists, to adopt. */
  list(): Promise<Option[]>;
  /**
   * The live spec, or nothing if there is no such resource. With `part`, the
   * other top-level keys may be left out; with a `step` on one row, the other
   * rows too.
   */
  read(id: string, part?: string, step?: Step): Promise<JsonObject | undefined>;
  /** Fixed top-level settings that reads may omit. They stay as recorded. */
  unreported?: string[];
  /** What a new resource will be found by, if not by its name in Formwork. */
  idOfNew?(name: string, spec: JsonObject): string;
  /**
   * The lasting ID of what `id` names, where the provider assigns one. Until a
   * creation has ended, the other methods are called with the name.
   */
  identify?(id: string): Promise<string | undefined>;
  /** Why a new resource cannot have this name, if it cannot. */
  refuseName?(id: string): string | undefined;
  /**
   * Fills in what the back end would otherwise make up, such as rule IDs. `base`
   * is the spec that was edited, which has what the back end made up before.
   */
  complete?(spec: JsonObject, base?: JsonObject): JsonObject;
  /**
   * Whether the provider adds members that were not written, such as an address
   * that it allocates. The revision then records them.
   */
  fillsIn?: boolean;
  /** The steps from live state to the wanted one. Absent is "does not exist". */
  plan(
    id: string,
    live: JsonObject | undefined,
    wanted: JsonObject | undefined,
    /** With `documents`: the file to edit, in place of the live one. */
    upload?: FileText,
  ): Step[];
  /** Makes a single attempt. Retrying is the write path's job. */
  run(id: string, step: Step): Promise<void>;
  /** Sends a browser's CORS preflight to the resource as it is applied. */
  preflight?(id: string, request: CorsRequest): Promise<PreflightAnswer>;
  /** Only if each resource is one file that keeps its shape. */
  documents?: Documents;
  contents?: Contents;
  credentials?: Credentials;
  accessKeys?: AccessKeys;
  groupMembers?: GroupMembers;
  metrics?: Metrics;
  policyVersions?: PolicyVersions;
  /** The layers around a Deploio `config`. One that it cannot read is `unknown`. */
  inheritance?(): Promise<Inheritance>;
  /** What a blueprint may pass on about it, such as its address. No secret. */
  facts?(id: string): Promise<JsonObject>;
  /** How the resource is doing now, or nothing if it does not exist. */
  observe?(id: string): Promise<Observation | undefined>;
}

/** A provider with one connection's settings. Methods throw `ProviderError`. */
export interface Client {
  /** Proves that the settings work, and says what it found. */
  test(): Promise<string>;
  /** `form` is there for providers that hold any kind, as files. */
  driver(kind: string, form: ResourceForm): Driver;
  /** A picker's options. `list` is one of its connection form's `lists`. */
  options?(list: string, query: Record<string, string>): Promise<Option[]>;
  /** How long a write may take to show in reads, in milliseconds. */
  settleTime: number;
}

/** Text by file name. */
export type Files = Record<string, string>;

/** One connection's files, in a folder for each resource. */
export interface Folders {
  list(kind: string): Promise<string[]>;
  /** Nothing if there is no such folder. */
  read(kind: string, id: string): Promise<Files | undefined>;
  /** Without files, it removes the folder. */
  write(kind: string, id: string, files: Files | undefined): Promise<void>;
}

/** What the operator lets providers do on this machine. */
export interface Host {
  /** A connection's own folder must lie under one of these. */
  fileRoots: string[];
  /** Never open to a connection, wherever it lies. */
  dataFolder: string;
}

export interface Environment {
  host: Host;
  /** A folder that this connection alone may write to. */
  folder: string;
  /** With replicas, these hold the files, and `folder` is only their copy. */
  sharedFolders?: Folders;
  /** Whether an administrator allowed loopback and private addresses. */
  allowPrivate: boolean;
}

export interface Provider {
  /** `settings` has passed the provider's connection form. */
  connect(settings: JsonObject, environment: Environment): Client;
  /** Whether these settings reach into the host or its private network. */
  needsAdministrator(settings: JsonObject): Promise<boolean>;
  /** Whether any settings do, so that a refusal does not blame these. */
  onlyAdministrators?: boolean;
  /** Throws if the operator does not allow them, even to an administrator. */
  checkHost?(settings: JsonObject, host: Host): Promise<void>;
}
