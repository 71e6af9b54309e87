import { objectFrom } from "@/lib/patch/json";
import type { Api } from "./api";
import { SECRET } from "./objects";

/** A Secret's values in the clear, or nothing if there is no such Secret. */
export async function readSecret(
  api: Api,
  name: string,
): Promise<Record<string, string> | undefined> {
  const secret = await api.get(SECRET, name);
  if (!secret) return undefined;
  return Object.fromEntries(
    Object.entries(secret.data).map(([key, value]) => [
      key,
      Buffer.from(String(value ?? ""), "base64").toString(),
    ]),
  );
}

/** Sets the given keys, removes those that are null, and keeps all others. */
export async function writeSecret(
  api: Api,
  name: string,
  values: Record<string, string | null>,
): Promise<void> {
  const encoded = Object.entries(values).map(
    ([key, value]) =>
      [key, value && Buffer.from(value).toString("base64")] as const,
  );
  const hidden = [
    ...Object.values(values),
    ...encoded.map(([, value]) => value),
  ].filter((value) => value !== null);

  const secret = await api.get(SECRET, name);
  const changes = encoded.filter(
    ([key, value]) => value !== (secret?.data[key] ?? null),
  );
  if (changes.length === 0) return;

  const content = { data: objectFrom(changes) };
  if (secret) await api.patch(SECRET, secret, content, hidden);
  else await api.create(SECRET, name, content, hidden);
}

export function removeSecret(api: Api, name: string): Promise<void> {
  return api.remove(SECRET, name);
}
