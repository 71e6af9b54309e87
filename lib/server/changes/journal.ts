import { db, transaction } from "../db/database";
import type { Lease } from "./lease";
import { stepStateSchema, type StepState } from "./schemas";

interface Entry {
  state: StepState;
  remark: string | null;
}

/** One step's line in the journal. It is durable once `record` returns. */
export interface StepJournal {
  readonly state: StepState;
  record(state: StepState, remark?: string): Promise<void>;
}

/** By the step's position. A step that has not begun has no entry. */
export async function readJournal(changeId: string) {
  const rows = await db()
    .selectFrom("journal")
    .select(["position", "state", "remark"])
    .where("changeId", "=", changeId)
    .execute();
  return new Map<number, Entry>(
    rows.map(({ position, state, remark }) => [
      position,
      { state: stepStateSchema.parse(state), remark },
    ]),
  );
}

export async function openJournal(changeId: string, lease: Lease) {
  const entries = await readJournal(changeId);
  return (position: number): StepJournal => ({
    get state() {
      return entries.get(position)?.state ?? "pending";
    },
    async record(state, remark) {
      const entry = { state, remark: remark ?? null };
      await transaction(async (trx) => {
        await lease.renew(trx);
        await trx
          .insertInto("journal")
          .values({ changeId, position, ...entry })
          .onConflict((conflict) =>
            conflict.columns(["changeId", "position"]).doUpdateSet(entry),
          )
          .execute();
      });
      entries.set(position, entry);
    },
  });
}
