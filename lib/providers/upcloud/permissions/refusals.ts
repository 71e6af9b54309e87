import type { Identity } from "@/forms/upcloud-permissions/permission";
import { literal } from "@/lib/schema/describe";
import { ProviderError } from "@/lib/providers/provider-error";
import { UpcloudRefusal } from "../failure";
import { NEEDS_MAIN_ACCOUNT } from "./accounts";

/** These routes name no field, but each of their codes is about one. */
function fieldOf(code: string, identity: Identity) {
  switch (code) {
    case "USER_INVALID":
    case "ACCOUNT_FORBIDDEN":
      return {
        field: "user",
        message: `This account has no sub-account ${literal(identity.user)}. Check the name, or create it in UpCloud's control panel first.`,
      };
    case "TARGET_TYPE_INVALID":
      return {
        field: "target_type",
        message: `UpCloud has no target type ${literal(identity.target_type)}. Choose one from the list.`,
      };
    case "TARGET_IDENTIFIER_INVALID":
      return {
        field: "target_identifier",
        message: `UpCloud does not accept ${literal(identity.target_identifier)} as a target of this type. Check that it exists.`,
      };
    case "INVALID_OPTIONS":
      return {
        field: "options",
        message:
          "UpCloud does not accept these options here. Only a tag has one: `storage`, which is `yes` or `no`.",
      };
    default:
      return undefined;
  }
}

/** The failure of a grant or revoke, with advice that fits permissions. */
export function explained(error: unknown, purpose: string, identity: Identity) {
  if (!(error instanceof UpcloudRefusal)) return error;
  const lead = `Formwork could not ${purpose}.`;
  if (error.code === "ACTION_FORBIDDEN") {
    return new ProviderError("denied", `${lead} ${NEEDS_MAIN_ACCOUNT}`);
  }

  const fault = fieldOf(error.code, identity);
  if (!fault) return error;
  const { field, message } = fault;
  return new ProviderError("refused", `${lead} ${message}`, {
    errors: [{ path: [field], message }],
  });
}
