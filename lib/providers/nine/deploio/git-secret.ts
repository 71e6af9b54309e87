/** An application's git credentials, in the Secret that has its name. */
import { textAt } from "@/forms/loose-spec";
import {
  equal,
  isObject,
  keysOf,
  member,
  objectFrom,
  withMember,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { parseRemote } from "@/forms/deploio/git-url";
import { ProviderError } from "@/lib/providers/provider-error";
import type { Api } from "../api";
import { APPLICATION, forProvider } from "../objects";
import { readSecret, removeSecret, writeSecret } from "../secrets";

const KEYS = ["username", "password", "privatekey"];
const NO_CREDENTIALS = Object.fromEntries(KEYS.map((key) => [key, null]));

export type Credentials = Record<string, string>;

const authOf = (spec: Slot) => member(member(spec, "git"), "auth");

/** The Secret that a spec or `forProvider` refers to, or "". */
export function secretNamedBy(spec: Slot): string {
  return textAt(member(authOf(spec), "fromSecret"), "name");
}

function credentialsAmong(values: Slot): Credentials | undefined {
  const entries = KEYS.map((key) => [key, textAt(values, key)]);
  const given = entries.filter(([, value]) => value !== "");
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}

export function credentialsIn(spec: Slot): Credentials | undefined {
  return credentialsAmong(authOf(spec));
}

/** Replaces the members of `git.auth` that Formwork knows, and keeps the rest. */
function withAuth(spec: JsonObject, members: JsonObject): JsonObject {
  if (!isObject(spec.git)) return spec;
  const auth = authOf(spec);
  const others = keysOf(auth)
    .filter((key) => key !== "fromSecret" && !KEYS.includes(key))
    .map((key) => [key, member(auth, key)] as const);
  const merged = objectFrom([...others, ...Object.entries(members)]);
  const git = withMember(
    spec.git,
    "auth",
    equal(merged, {}) ? undefined : merged,
  );
  return { ...spec, git };
}

/** A spec with a reference in place of its credentials, as Nine stores it. */
export function withReference(spec: JsonObject, name: string): JsonObject {
  return credentialsIn(spec) ? withAuth(spec, { fromSecret: { name } }) : spec;
}

/** The inverse. A Secret that is another's, unreadable or incomplete stays a reference. */
export async function withCredentials(
  api: Api,
  name: string,
  spec: JsonObject,
): Promise<JsonObject> {
  const named = secretNamedBy(spec);
  if (named === "") return withAuth(spec, {});
  if (named !== name) return spec;

  const { username, password, privatekey } = (await readable(api, name)) ?? {};
  const login = username && password ? { username, password } : undefined;
  const key = privatekey?.trim()
    ? { privatekey: privatekey.trim() }
    : undefined;
  // nctl leaves the old keys behind when an application changes its protocol.
  const overSsh = parseRemote(textAt(spec.git, "url"))?.protocol === "ssh";
  const credentials = overSsh ? (key ?? login) : (login ?? key);
  return credentials ? withAuth(spec, credentials) : spec;
}

async function readable(api: Api, name: string) {
  try {
    return await readSecret(api, name);
  } catch (error) {
    if (error instanceof ProviderError && error.reason === "denied") return;
    throw error;
  }
}

/** `inUse` is whether the application refers to its Secret already. */
export async function writeCredentials(
  api: Api,
  name: string,
  credentials: Credentials,
  inUse: boolean,
): Promise<void> {
  const held = inUse
    ? undefined
    : credentialsAmong(await readSecret(api, name));
  if (held && !equal(held, credentials)) {
    const message = `The project already has a Secret ${literal(name)} with other credentials, which this application does not use. Formwork does not overwrite it: delete it at Nine, or keep the git credentials in a Secret with another name.`;
    const errors = [{ path: ["git", "auth"], message }];
    throw new ProviderError("refused", message, { errors });
  }
  await writeSecret(api, name, { ...NO_CREDENTIALS, ...credentials });
}

/** Leaves the Secret's other keys, and all of it if another application uses it. */
export async function removeCredentials(api: Api, name: string): Promise<void> {
  try {
    const shared = (await api.list(APPLICATION)).some(
      (other) =>
        other.metadata.name !== name &&
        secretNamedBy(forProvider(other)) === name,
    );
    const secret = shared ? undefined : await readSecret(api, name);
    if (!secret) return;
    if (Object.keys(secret).every((key) => KEYS.includes(key))) {
      await removeSecret(api, name);
    } else {
      await writeSecret(api, name, NO_CREDENTIALS);
    }
  } catch (error) {
    // This tidies up after a write, whose own outcome is what must be reported.
    if (!(error instanceof ProviderError)) throw error;
  }
}
