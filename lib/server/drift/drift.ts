import { setTimeout as sleep } from "node:timers/promises";
import { ProviderError } from "@/lib/providers/provider-error";
import { describeChanges } from "@/lib/schema/describe";
import { audit } from "../audit/record";
import { db, type Queries } from "../db/database";
import { timestamp } from "../db/values";
import { inWorkspace, publish } from "../events/publish";
import { asRecorded } from "../resources/live";
import { currentSpec, type ResourceRow } from "../resources/resources";
import { targetOf } from "../resources/target";
import type { Drift } from "./schemas";

type Comparison = Omit<Drift, "revision" | "checkedAt">;

const MAX_DIFFERENCES = 500;
const SECOND_LOOK_DELAY = 1_000;

/** What the last check found. Applying a change counts as a check. */
export async function lastDrift({ id }: ResourceRow): Promise<Drift> {
  const { drift, driftDetails, revision, checkedAt } = await db()
    .selectFrom("resources")
    .select(["drift", "driftDetails", "revision", "checkedAt"])
    .where("id", "=", id)
    .executeTakeFirstOrThrow();
  const details = JSON.parse(driftDetails ?? "{}");
  return { state: drift, differences: [], ...details, revision, checkedAt };
}

/** Compares live state with the last revision, and remembers the result. */
export async function checkDrift(resource: ResourceRow): Promise<Drift> {
  // While a change runs, or after a removal, live state is meant to differ.
  if (resource.changeState === "running" || resource.removedAt)
    return lastDrift(resource);

  let found = await compare(resource);
  if (isDrift(found.state)) found = await confirm(resource, found);
  await inWorkspace(resource.workspaceId, (trx) =>
    remember(trx, resource, found),
  );
  return lastDrift(resource);
}

async function remember(
  trx: Queries,
  resource: ResourceRow,
  { state, ...details }: Comparison,
) {
  const { id, workspaceId, name } = resource;
  const last = await trx
    .selectFrom("resources")
    .select(["drift", "driftDetails", "lastChangeId"])
    .where("id", "=", id)
    .executeTakeFirstOrThrow();
  // A change that began meanwhile makes the comparison worthless.
  if (last.lastChangeId !== resource.lastChangeId) return;

  const driftDetails = state === "none" ? null : JSON.stringify(details);
  await trx
    .updateTable("resources")
    .set({ drift: state, driftDetails, checkedAt: timestamp() })
    .where("id", "=", id)
    .execute();
  if (last.drift === state && last.driftDetails === driftDetails) return;

  if (isDrift(state)) {
    const summary = { state, differences: details.differences.length };
    await audit(
      trx,
      { workspaceId },
      { action: "drift.detected", subject: name, details: summary },
    );
  } else {
    await publish(trx, workspaceId, { type: "changed", resource: name });
  }
}

const isDrift = (state: Drift["state"]) =>
  state === "drifted" || state === "missing";

async function compare(resource: ResourceRow): Promise<Comparison> {
  const target = await targetOf(resource);
  const recorded = await currentSpec(resource);
  try {
    const live = await target.read();
    if (!live) return { state: "missing", differences: [] };
    const current = asRecorded(target, live, recorded);
    const differences = describeChanges(target.form.root, recorded, current);
    return {
      state: differences.length > 0 ? "drifted" : "none",
      differences: differences.slice(0, MAX_DIFFERENCES),
    };
  } catch (error) {
    if (!(error instanceof ProviderError)) throw error;
    return { state: "unreadable", differences: [], message: error.message };
  }
}

/** Just after a change, a read may be stale, so a difference must show twice. */
async function confirm(resource: ResourceRow, found: Comparison) {
  const { settleTime } = await targetOf(resource);
  const settled = resource.updatedAt < timestamp(-settleTime);
  if (settled) return found;
  await sleep(SECOND_LOOK_DELAY);
  return compare(resource);
}
