import * as z from "zod";
import {
  identityOf,
  withStorage,
} from "@/forms/upcloud-permissions/permission";
import {
  isObject,
  member,
  withMember,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { inSentence } from "@/lib/schema/messages";
import type { Driver, Step } from "@/lib/providers/provider";
import { ProviderError } from "@/lib/providers/provider-error";
import type { Api } from "../api";
import { mainAccount } from "./accounts";
import { dropsOption, planPermissions, titleOf } from "./plan";
import { explained } from "./refusals";

const entry = z
  .object({
    user: z.string(),
    target_type: z.string(),
    target_identifier: z.string(),
  })
  .catchall(z.json());

const listAnswer = z.object({
  permissions: z.object({ permission: z.array(entry) }),
});

const CANNOT_CREATE =
  "An UpCloud account has one set of permissions, which always exists. Adopt it, by the main account's user name.";

/** An account's one set of permissions. Its ID is the main account's name. */
export function permissionsDriver(api: Api): Driver {
  let known: string | undefined;
  const owner = async () => (known ??= await mainAccount(api));

  return {
    fillsIn: true,
    refuseName: () => CANNOT_CREATE,

    list: async () => [
      { value: await owner(), hint: "The permissions of its sub-accounts" },
    ],

    async read(id) {
      if (id !== (await owner())) return undefined;
      const call = { path: ["permission"], purpose: "read the permissions" };
      const { permission } = (await api.get(call, listAnswer)).permissions;
      // The main account's own entries cannot be granted or revoked.
      const permissions = permission.filter(({ user }) => user !== id);
      return permissions.length > 0 ? { permissions } : {};
    },

    plan(_id, live, wanted = {}) {
      if (!live) throw new ProviderError("refused", CANNOT_CREATE);
      return planPermissions(live, wanted);
    },

    run: (_id, step) => write(api, step),
  };
}

async function write(api: Api, { from, to }: Step): Promise<void> {
  const identity = identityOf(to ?? from);
  const purpose = inSentence(titleOf(from, to));
  const send = (action: string, permission: JsonObject) =>
    api.send("POST", {
      path: ["permission", action],
      body: { permission },
      purpose,
    });

  try {
    // A plan has two steps for this, but the undoing of one step may need both.
    if (!isObject(to) || dropsOption(from, to)) await send("revoke", identity);
    if (isObject(to)) await send("grant", spelledOut(from, to));
  } catch (error) {
    throw explained(error, purpose, identity);
  }
}

/** Leaving `storage` out of a grant would leave it on. */
function spelledOut(from: Slot, to: JsonObject): JsonObject {
  if (!withStorage(from)) return to;
  const options = member(to, "options");
  const given = isObject(options) ? options : {};
  return withMember(to, "options", { storage: "no", ...given });
}
