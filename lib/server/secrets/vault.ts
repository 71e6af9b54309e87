/** The secrets that specs refer to. A reference works for its owner alone. */
import { AsyncLocalStorage } from "node:async_hooks";
import { createHmac } from "node:crypto";
import { REFERENCE_PREFIX, type Secret } from "@/lib/schema/secrets";
import { db, type Queries } from "../db/database";
import type { Tables } from "../db/tables";
import { seal, unseal } from "./cipher";
import { keyFor } from "./key";

type Row = Tables["secrets"];

/** By owner and reference. */
const held = new AsyncLocalStorage<Map<string, Row>>();

const heldFor = (owner: string, rows = held.getStore()) =>
  [...(rows?.values() ?? [])].filter((row) => row.owner === owner);

/** Keeps new secrets in memory, for work that may be a rehearsal or be refused. */
export function holdSecrets() {
  const rows = new Map<string, Row>();
  return {
    during: <T>(work: () => Promise<T>) => held.run(rows, work),
    async store(trx: Queries, owner: string) {
      for (const row of heldFor(owner, rows)) await insert(trx, row);
    },
  };
}

export type HeldSecrets = ReturnType<typeof holdSecrets>;

const insert = (queries: Queries, row: Row) =>
  queries
    .insertInto("secrets")
    .values(row)
    .onConflict((conflict) => conflict.doNothing())
    .execute();

const secretsOf = (owner: string, queries: Queries = db()) =>
  queries.selectFrom("secrets").where("owner", "=", owner);

/** Gives the same reference whenever it is given the same value and scope. */
export async function keepSecret(
  owner: string,
  { value, scope }: Secret,
  queries: Queries = db(),
) {
  const digest = createHmac("sha256", keyFor("digests"))
    .update(JSON.stringify([owner, value, scope]))
    .digest("hex");
  const lookUp = secretsOf(owner, queries)
    .select("reference")
    .where("digest", "=", digest);
  const known = await lookUp.executeTakeFirst();
  if (known) return known.reference;

  // From the keyed digest, so that a rehearsal and its run agree on it.
  const reference = REFERENCE_PREFIX + digest.slice(0, 24);
  const sealed = seal({ value, scope }, owner + reference);
  const row = { owner, reference, digest, sealed };
  if (held.getStore()?.set(owner + reference, row)) return reference;
  await insert(queries, row);
  return (await lookUp.executeTakeFirstOrThrow()).reference;
}

/** Gives nothing for a secret that was kept for another scope. */
export async function openSecret(
  owner: string,
  reference: string,
  scope: string | undefined,
) {
  const row =
    held.getStore()?.get(owner + reference) ??
    (await secretsOf(owner)
      .select("sealed")
      .where("reference", "=", reference)
      .executeTakeFirst());
  const secret = row && unseal(row.sealed, owner + reference);
  return secret && secret.scope === scope ? String(secret.value) : undefined;
}

/** Every secret that an owner has had, to keep it out of free text. */
export async function keptSecrets(owner: string) {
  const rows = await secretsOf(owner).select(["reference", "sealed"]).execute();
  return [...rows, ...heldFor(owner)].map(({ reference, sealed }) => ({
    reference,
    value: String(unseal(sealed, owner + reference).value),
  }));
}

export async function forgetSecrets(queries: Queries, owner: string) {
  await queries.deleteFrom("secrets").where("owner", "=", owner).execute();
}
