import { countAttempt } from "../auth/attempts";
import { transaction } from "../db/database";
import type { AuditAction } from "./actions";
import { auditAccount } from "./record";

const MAX_RECORDED = 10;
const WINDOW = 60 * 60_000;

/**
 * Anyone can cause a refusal, and entries are for ever, so only so many are
 * recorded. Unknown addresses share one allowance and are not stored: people
 * type passwords into the wrong box.
 */
export async function auditRefusal(
  action: AuditAction,
  account: { id: string; email: string } | undefined,
): Promise<void> {
  const key = `${action}:${account?.id ?? "unknown"}`;
  const { count, expiresAt } = await countAttempt(key, WINDOW);
  if (count > MAX_RECORDED) return;

  const subject = account?.email ?? "an unknown address";
  const details =
    count === MAX_RECORDED ? { unrecordedUntil: expiresAt } : undefined;
  await transaction((trx) =>
    auditAccount(trx, { accountId: account?.id }, { action, subject, details }),
  );
}
