import { expect, test } from "vitest";
import { db } from "@/lib/server/db/database";
import { eventStream } from "@/lib/server/events/stream";
import { deliverAll } from "@/lib/server/events/hub";
import { settings } from "@/lib/server/settings";
import { addResource, addWorkspace, startFormwork, succeeds } from "./harness";

const { admin, workspace } = await startFormwork();

test("lists page in byte order, whatever the database's locale", async () => {
  const names = ["ab-z", "ab0", "aba", "abz"];
  for (const name of names) await addResource(workspace, { name, spec: {} });

  const seen = [];
  for (let cursor = "a"; cursor;) {
    const page = await succeeds(
      workspace.get(`/resources?limit=1&cursor=${cursor}`),
    );
    seen.push(...page.items.map(({ name }) => name));
    cursor = page.next;
  }
  expect(seen).toEqual(names);
});

test("text with a NUL is neither cut short nor refused", async () => {
  const { value } = await db()
    .insertInto("instance")
    .values({ key: "text", value: "a\0b" })
    .returning("value")
    .executeTakeFirstOrThrow();
  expect(value).toBe("a\uFFFDb");
  expect(
    (await workspace.get("/resources?search=%00")).body,
  ).not.toHaveProperty("items.0");
});

test("a draft can be asked for edits beyond 32 bits", async () => {
  const bucket = await addResource(workspace, { spec: {} });
  const { id } = await succeeds(bucket.get("/draft"));
  const reply = await bucket.get(`/draft/edits?draft=${id}&after=${2 ** 40}`);
  expect(reply.status).toBeLessThan(500);
});

test.each([
  ["were all pruned", 2, []],
  ["were partly pruned", 2, [2]],
  ["were undone by restoring the database", -1, []],
])("a stream ends if its events %s", async (_, advance, kept) => {
  await addWorkspace(admin.api, `lost-${advance + 1}-${kept.length}`);
  const { id, sequence } = await db()
    .selectFrom("workspaces")
    .selectAll()
    .orderBy("id", "desc")
    .executeTakeFirstOrThrow();
  const headers = { authorization: `Bearer ${admin.token}` };
  const stream = await eventStream(
    admin,
    new Request(settings().origin, { headers }),
  );

  // As if another replica had published while this one was cut off.
  await db()
    .transaction()
    .execute(async (trx) => {
      await trx
        .updateTable("workspaces")
        .set({ sequence: sequence + advance })
        .where("id", "=", id)
        .execute();
      for (const offset of kept) {
        const event = JSON.stringify({ type: "changed" });
        const row = { workspaceId: id, sequence: sequence + offset, event };
        await trx
          .insertInto("events")
          .values({ ...row, createdAt: "" })
          .execute();
      }
    });
  deliverAll();

  const text = await stream.text();
  expect(text).toContain('"ready"');
  expect(text).not.toContain('"changed"');
});
