import { databaseTime, db, type Queries } from "../db/database";
import type { Tables } from "../db/tables";
import { inWorkspace, publish } from "../events/publish";
import { log } from "../log";
import { singleton } from "../singleton";
import { attempt, TIMEOUTS, type Outcome } from "./attempt";
import { TEST_EVENT } from "./schemas";

type DeliveryRow = Tables["deliveries"];

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
/** The pause after each failed attempt. The one after the last is final. */
const PAUSES = [
  5_000,
  MINUTE,
  5 * MINUTE,
  HOUR / 2,
  2 * HOUR,
  5 * HOUR,
  10 * HOUR,
];
const MAX_RETRY_AFTER = 24 * HOUR;
/** Outlasts any attempt, so a claim lapses only if its process has died. */
const CLAIM = 2 * (TIMEOUTS.connectTimeout + TIMEOUTS.answerTimeout);

const INTERRUPTED: Outcome = {
  status: null,
  error: "Formwork stopped during the last attempt, which may have arrived.",
};

const attemptLimit = ({ event }: DeliveryRow) =>
  event === TEST_EVENT ? 1 : PAUSES.length + 1;

const due = () =>
  db().selectFrom("deliveries").where("dueAt", "<=", databaseTime());

/** Sends what other processes left behind, and what is due another attempt. */
export async function sendDueDeliveries(): Promise<void> {
  const rows = await due().select("webhookId").distinct().execute();
  await Promise.all(rows.map(({ webhookId }) => sendTo(webhookId)));
}

interface Lane {
  /** Whether more may have become due since the lane last looked. */
  woken: boolean;
  done?: Promise<void>;
}

const lanes = singleton("webhook-lanes", () => new Map<string, Lane>());

/** One request at a time for each webhook, so a slow one delays only itself. */
export function sendTo(webhookId: string): Promise<void> {
  const lane = lanes().get(webhookId) ?? { woken: false };
  lanes().set(webhookId, lane);
  lane.woken = true;
  return (lane.done ??= drain(webhookId, lane));
}

async function drain(webhookId: string, lane: Lane) {
  try {
    while (lane.woken) {
      lane.woken = false;
      if (await sendNext(webhookId)) lane.woken = true;
    }
  } catch (err) {
    log().error({ err, webhookId }, "Sending to a webhook broke off");
  } finally {
    lanes().delete(webhookId);
  }
}

/** Matches the delivery only while no other process has moved it on. */
const updateUnclaimed = (queries: Queries, { id, attempts }: DeliveryRow) =>
  queries
    .updateTable("deliveries")
    .where("id", "=", id)
    .where("attempts", "=", attempts)
    .where("state", "=", "pending");

/** False once nothing is due. */
async function sendNext(webhookId: string): Promise<boolean> {
  const delivery = await due()
    .selectAll()
    .where("webhookId", "=", webhookId)
    .orderBy("dueAt")
    .orderBy("id")
    .limit(1)
    .executeTakeFirst();
  if (!delivery) return false;
  const webhook = await db()
    .selectFrom("webhooks")
    .selectAll()
    .where("id", "=", webhookId)
    .executeTakeFirst();
  if (!webhook) return false;

  if (delivery.attempts >= attemptLimit(delivery)) {
    await record(webhook.workspaceId, delivery, INTERRUPTED);
    return true;
  }
  const claimed = await updateUnclaimed(db(), delivery)
    .set({
      attempts: delivery.attempts + 1,
      dueAt: databaseTime(CLAIM),
      status: null,
      error: null,
    })
    .returningAll()
    .executeTakeFirst();
  if (claimed) {
    await record(webhook.workspaceId, claimed, await attempt(webhook, claimed));
  }
  return true;
}

/** When to try a failed delivery again, if at all. 410 means "stop sending". */
function nextAttempt(
  delivery: DeliveryRow,
  { status, retryAfter = 0 }: Outcome,
) {
  const pause = PAUSES[delivery.attempts - 1] ?? 0;
  if (status === 410 || delivery.attempts >= attemptLimit(delivery))
    return null;
  const backoff = Math.round(pause * (1 + Math.random() / 5));
  return databaseTime(Math.max(backoff, Math.min(retryAfter, MAX_RETRY_AFTER)));
}

function record(workspaceId: string, delivery: DeliveryRow, outcome: Outcome) {
  const { status, error } = outcome;
  const dueAt = error === null ? null : nextAttempt(delivery, outcome);
  const ending = error === null ? "delivered" : "failed";

  return inWorkspace(workspaceId, async (trx) => {
    await updateUnclaimed(trx, delivery)
      .set({ state: dueAt ? "pending" : ending, dueAt, status, error })
      .execute();
    await publish(trx, workspaceId, { type: "changed", listsOnly: true });
  });
}
