/**
 * Version 1 of the interface between Formwork and a provider module. It needs
 * no other file. See docs/guides/add-a-provider.md.
 */

export type Json = null | boolean | number | string | Json[] | JsonObject;
export type JsonObject = { [key: string]: Json | undefined };

type Eventually<T> = T | Promise<T>;

/** A module's default export. `Settings` describes what `settings` lets in. */
export interface ProviderModule<Settings = JsonObject> {
  apiVersion: 1;
  /** The name of its file or folder: lower-case letters, digits and hyphens. */
  name: string;
  title: string;
  description: string;
  settings: SettingsSchema;
  /**
   * The settings that decide where secrets are sent. Changing one needs the
   * secrets again. By default, all that are not secrets.
   */
  destination?: string[];
  /** The settings that a rotation replaces together. By default, the secrets. */
  credentials?: string[];
  /**
   * A promise that it reaches nothing except through `request`. Any owner may
   * then connect it to the public internet. Otherwise every connection needs
   * an instance administrator.
   */
  onlyUsesRequest?: boolean;
  /** Milliseconds that one call may take. By default 60,000. */
  timeout?: number;
  /** Milliseconds that a write may take to show in reads. By default none. */
  settleTime?: number;
  /** Proves that the settings work, and says what it found. */
  test(context: Context<Settings>): Eventually<string>;
  /** By the name of a built-in kind, or of a form. */
  kinds: Record<string, Kind<Settings>>;
}

/** JSON Schema for a flat object. Other keywords are refused. */
export interface SettingsSchema {
  type: "object";
  properties: Record<string, Setting>;
  required?: string[];
}

export type Setting = TextSetting | NumberSetting | SwitchSetting;

export interface TextSetting {
  type: "string";
  title?: string;
  description?: string;
  default?: string;
  /** A secret: stored encrypted, and never shown again. */
  writeOnly?: boolean;
  enum?: string[];
  /** An `http` or `https` URL, with no user name or password in it. */
  format?: "uri";
  pattern?: string;
  minLength?: number;
  maxLength?: number;
  /** The first is the field's placeholder. */
  examples?: string[];
}

export interface NumberSetting {
  type: "number" | "integer";
  title?: string;
  description?: string;
  default?: number;
  minimum?: number;
  maximum?: number;
}

export interface SwitchSetting {
  type: "boolean";
  title?: string;
  description?: string;
  default?: boolean;
}

/**
 * One kind of resource. `id` is its name at the provider. Each function makes
 * a single attempt: Formwork merges, retries, reads back and undoes.
 */
export interface Kind<Settings = JsonObject> {
  /** What exists, to adopt. */
  list(context: Context<Settings>): Eventually<Listed[]>;
  /** The live spec, or null if there is no such resource. */
  read(context: Context<Settings>, id: string): Eventually<JsonObject | null>;
  /** Creates it if `previous` is null, and otherwise replaces it. */
  write(
    context: Context<Settings>,
    id: string,
    spec: JsonObject,
    previous: JsonObject | null,
  ): Eventually<unknown>;
  delete(context: Context<Settings>, id: string): Eventually<unknown>;
  /** Parts that an update writes one by one, in this order, after `write`. */
  steps?: Step<Settings>[];
  /** How it is doing, for its Status tab, or null if it does not exist. */
  observe?(
    context: Context<Settings>,
    id: string,
  ): Eventually<Observation | null>;
  /** What a blueprint may pass on about it, such as its address. No secret. */
  facts?(context: Context<Settings>, id: string): Eventually<JsonObject>;
  /** Top-level fields of the form that this provider lacks. */
  unsupported?: string[];
  /** Top-level fields of the form that this provider insists on. */
  required?: string[];
  /** Whether reads hold members that were not written, such as defaults. */
  fillsIn?: boolean;
}

export interface Listed {
  id: string;
  /** Shown beside it. */
  hint?: string;
}

export interface Step<Settings = JsonObject> {
  /** A top-level key of the spec. */
  part: string;
  /** In the imperative: "Write the rules". */
  title: string;
  /** It cannot be undone, so only other such steps may follow it. */
  irreversible?: boolean;
  /** `value` is undefined if the part is removed. Undoing swaps the two. */
  write(
    context: Context<Settings>,
    id: string,
    value: Json | undefined,
    previous: Json | undefined,
  ): Eventually<unknown>;
}

export interface Observation {
  /** `working` ends by itself, so Formwork asks again soon. */
  phase: "ready" | "working" | "stopped" | "failing" | "unknown";
  /** In the provider's own word. */
  label: string;
  messages?: string[];
  /** Text by label. */
  details?: Record<string, string>;
}

/** It serves one call, and ends with it. */
export interface Context<Settings = JsonObject> {
  /** The connection's, with its secrets and the schema's defaults. */
  settings: Settings;
  /**
   * One HTTP request through the address guard. Any status is a reply, and
   * redirects are not followed. It throws if the network fails.
   */
  request(url: string | URL, options?: RequestOptions): Promise<Reply>;
  /** An error to throw. Users see its message, so say what to do about it. */
  error(cause: Cause, message: string, details?: ErrorDetails): Error;
}

export interface RequestOptions {
  /** By default GET. */
  method?: string;
  headers?: Record<string, string>;
  body?: string;
}

export interface Reply {
  status: number;
  /** By lower-case name. */
  headers: Record<string, string>;
  body: string;
}

export type Cause =
  /** The key is unknown, the secret is wrong or the token has expired. */
  | "credentials"
  /** The clocks of this host and the provider are too far apart. */
  | "clock"
  /** The host is unknown, unreachable, or not this kind of service. */
  | "host"
  /** Formwork may not connect to that address. */
  | "forbidden-address"
  /** The credentials work, but may not do this. */
  | "denied"
  /** The provider understood the request, and will not do it. */
  | "refused"
  /** A guarded write found that someone else had written first. */
  | "stale"
  /** Busy or failing for now; the same call may work later. */
  | "unavailable";

export interface ErrorDetails {
  /** The request may have taken effect although it failed. */
  unclear?: boolean;
  /** Earlier requests of the same step took effect, so there is some to undo. */
  partial?: boolean;
  /** How long the provider asked us to wait, in milliseconds. */
  retryAfter?: number;
  /** What it said about single fields. Paths lead into what was written. */
  errors?: { path: readonly (string | number)[]; message: string }[];
}
