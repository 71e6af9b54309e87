/** The secrets that specs refer to. A reference works for its owner alone. */
import { createHmac, randomBytes } from "node:crypto";
import { REFERENCE_PREFIX, type Secret } from "@/lib/schema/secrets";
import { db, type Queries } from "../db/database";
import { seal, unseal } from "./cipher";
import { keyFor } from "./key";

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

  const reference = REFERENCE_PREFIX + randomBytes(12).toString("hex");
  const sealed = seal({ value, scope }, owner + reference);
  await queries
    .insertInto("secrets")
    .values({ owner, reference, digest, sealed })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  return (await lookUp.executeTakeFirstOrThrow()).reference;
}

/** Gives nothing for a secret that was kept for another scope. */
export async function openSecret(
  owner: string,
  reference: string,
  scope: string | undefined,
) {
  const row = await secretsOf(owner)
    .select("sealed")
    .where("reference", "=", reference)
    .executeTakeFirst();
  const secret = row && unseal(row.sealed, owner + reference);
  return secret && secret.scope === scope ? String(secret.value) : undefined;
}

/** Every secret that an owner has had, to keep it out of free text. */
export async function keptSecrets(owner: string) {
  const rows = await secretsOf(owner).select(["reference", "sealed"]).execute();
  return rows.map(({ reference, sealed }) => ({
    reference,
    value: String(unseal(sealed, owner + reference).value),
  }));
}

export async function forgetSecrets(queries: Queries, owner: string) {
  await queries.deleteFrom("secrets").where("owner", "=", owner).execute();
}
