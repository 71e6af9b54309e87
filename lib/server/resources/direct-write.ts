import type { JsonObject } from "@/lib/patch/json";
import { ProviderError } from "@/lib/providers/provider-error";
import type { AuditAction } from "../audit/actions";
import { audit } from "../audit/record";
import { retrying } from "../changes/retry";
import { inWorkspace } from "../events/publish";
import { Problem } from "../problem";
import type { Access } from "../workspaces/access";

interface Writer {
  access: Access;
  resource: { name: string };
}

export function record(
  { access, resource }: Writer,
  action: AuditAction,
  details: JsonObject,
): Promise<void> {
  return inWorkspace(access.workspaceId, (trx) =>
    audit(trx, access, { action, subject: resource.name, details }),
  );
}

export function isUnclear(error: unknown): error is ProviderError {
  return error instanceof ProviderError && error.details.unclear === true;
}

/** Makes a write that is safe to repeat. One that may have happened is audited too. */
export async function writeAudited(
  writer: Writer,
  action: AuditAction,
  details: JsonObject,
  write: () => Promise<void>,
): Promise<void> {
  let unclear = false;
  try {
    await retrying(() =>
      write().catch((error) => {
        unclear ||= isUnclear(error);
        throw error;
      }),
    );
  } catch (error) {
    if (!unclear || !(error instanceof ProviderError)) throw error;
    await record(writer, "write.unclear", { attempted: action, ...details });
    throw new Problem(
      "provider-failed",
      `${error.message} It may have taken effect all the same, so list them again to check.`,
      { cause: error.reason, unclear },
    );
  }
  await record(writer, action, details);
}
