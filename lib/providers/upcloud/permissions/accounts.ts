import * as z from "zod";
import { literal } from "@/lib/schema/describe";
import { ProviderError } from "@/lib/providers/provider-error";
import { ownAccount } from "../account";
import type { Api } from "../api";
import { UpcloudRefusal } from "../failure";

const listAnswer = z.object({
  accounts: z.object({
    account: z.array(z.object({ username: z.string(), type: z.string() })),
  }),
});

export async function accounts(api: Api) {
  const call = { path: ["account", "list"], purpose: "list the sub-accounts" };
  return (await api.get(call, listAnswer)).accounts.account;
}

export const NEEDS_MAIN_ACCOUNT =
  "Only the main account can see, grant and revoke all permissions. Add a connection with the main account's API token, or rotate this one's credentials to it.";

/**
 * The main account's name. A sub-account is refused: it sees only its own
 * permissions, so everyone else's would seem to have been revoked.
 */
export async function mainAccount(api: Api): Promise<string> {
  const { username } = await ownAccount(api);
  const all = await accounts(api).catch((error: unknown) => {
    if (error instanceof UpcloudRefusal && error.status === 403) return [];
    throw error;
  });

  const own = all.find((account) => account.username === username);
  if (own?.type === "main") return username;
  const message = `This connection signs in as ${literal(username)}, which UpCloud does not list as the main account. ${NEEDS_MAIN_ACCOUNT}`;
  throw new ProviderError("denied", message);
}
