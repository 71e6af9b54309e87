import { db } from "../db/database";
import { log } from "../log";
import { singleton } from "../singleton";
import type { WorkspaceEvent } from "./schemas";

interface Subscriber {
  /** The last event that it has had. */
  sequence: number;
  receive(event: WorkspaceEvent): void;
  /** Events that it has not had are gone, so it must start afresh. */
  lose(): void;
}

interface Channel {
  subscribers: Set<Subscriber>;
  reading: boolean;
  /** More was published since the current read began. */
  behind: boolean;
}

const channels = singleton("channels", () => new Map<string, Channel>());

/** Gives `receive` each event after `sequence`, in order, until it is stopped. */
export function subscribe(
  workspaceId: string,
  subscriber: Subscriber,
): () => void {
  const channel = channels().get(workspaceId) ?? {
    subscribers: new Set(),
    reading: false,
    behind: false,
  };
  channels().set(workspaceId, channel);
  channel.subscribers.add(subscriber);
  deliver(workspaceId);

  return () => {
    const last =
      channel.subscribers.delete(subscriber) && channel.subscribers.size === 0;
    if (last) channels().delete(workspaceId);
  };
}

/** A hint that there are new events. They always come from the database. */
export function deliver(workspaceId: string): void {
  const channel = channels().get(workspaceId);
  if (!channel) return;
  channel.behind = true;
  if (channel.reading) return;
  drain(workspaceId, channel).catch((err) =>
    log().warn({ err }, "Could not read events"),
  );
}

/** Makes up for hints that never arrived. */
export function deliverAll(): void {
  for (const workspaceId of channels().keys()) deliver(workspaceId);
}

async function drain(workspaceId: string, channel: Channel) {
  channel.reading = true;
  try {
    while (channel.behind && channel.subscribers.size > 0) {
      channel.behind = false;
      await pass(workspaceId, channel.subscribers);
    }
  } finally {
    channel.reading = false;
  }
}

async function pass(workspaceId: string, subscribers: Set<Subscriber>) {
  // Whoever subscribes during the read may need earlier events than it finds.
  const audience = [...subscribers];
  const oldest = audience.reduce(
    (least, { sequence }) => Math.min(least, sequence),
    Infinity,
  );
  // One statement, so that the events and the latest number agree.
  const rows = await db()
    .selectFrom("workspaces")
    .leftJoin("events", (join) =>
      join
        .onRef("events.workspaceId", "=", "workspaces.id")
        .on("events.sequence", ">", oldest),
    )
    .select(["workspaces.sequence as latest", "events.sequence", "event"])
    .where("workspaces.id", "=", workspaceId)
    .orderBy("events.sequence")
    .execute();

  for (const row of rows) {
    if (row.event === null) continue;
    const event: WorkspaceEvent = JSON.parse(row.event);
    for (const subscriber of audience) {
      const next = subscriber.sequence + 1;
      if (row.sequence !== next || !subscribers.has(subscriber)) continue;
      subscriber.sequence = next;
      subscriber.receive(event);
    }
  }

  // Behind, its events were pruned. Ahead, the database was restored.
  for (const subscriber of audience) {
    const lost = subscriber.sequence !== rows[0]?.latest;
    if (lost && subscribers.has(subscriber)) subscriber.lose();
  }
}
