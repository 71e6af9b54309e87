import { describe, expect, test } from "vitest";
import {
  addResource,
  fails,
  pointers,
  startFormwork,
  succeeds,
  unique,
} from "./harness";
import { corsRule } from "./harness/specs";

const { workspace } = await startFormwork();

const addBucket = (spec = {}) => addResource(workspace, { spec });
const tag = (value: string) => ({ tags: { team: value } });
const times = <T>(count: number, make: (index: number) => T) =>
  Promise.all(Array.from({ length: count }, (_, index) => make(index)));

describe("many writers at once", () => {
  test("all keep their edits, each in a revision of its own", async () => {
    const bucket = await addBucket();
    const results = await times(25, (i) =>
      succeeds(
        bucket.patch("?base=1", {
          tags: { [`key-${i}`]: "x" },
          cors: [corsRule(`site-${i}`, { MaxAgeSeconds: i })],
        }),
      ),
    );

    const { spec, revision } = await succeeds(bucket.get());
    expect([Object.keys(spec.tags).length, spec.cors.length, revision]).toEqual(
      [25, 25, 26],
    );
    expect(new Set(results.map((result) => result.revision)).size).toBe(25);
  });

  test("with one ETag have one winner", async () => {
    const bucket = (await addBucket()).with({ "if-match": '"1"' });
    const replies = await times(4, (i) =>
      bucket.patch("", { tags: { [i]: "x" } }),
    );
    expect(replies.map(({ status }) => status).sort()).toEqual([
      200, 412, 412, 412,
    ]);
  });
});

describe("If-Match", async () => {
  const bucket = await addBucket();
  await bucket.patch("", tag("a"));

  test.each(['"2"', 'W/"2"', '"1", "2"', "2", "*"])("%s matches", (etag) =>
    succeeds(bucket.with({ "if-match": etag }).patch("", {})),
  );

  test("that is stale stops every kind of write", async () => {
    const stale = bucket.with({ "if-match": '"1"' });
    await fails(stale.patch("", tag("b")), 412, "stale");
    await fails(stale.patch("?dryRun=true", tag("b")), 412);
    await fails(stale.post("/revisions/1/restore"), 412);
    await fails(stale.delete(), 412);
  });
});

describe("a patch to an older base", () => {
  test("merges with what happened since, row by row", async () => {
    const [a, b] = [corsRule("a"), corsRule("b")];
    const bucket = await addBucket({ cors: [a, b] });
    await succeeds(bucket.patch("", { cors: [{ ...a, MaxAgeSeconds: 60 }] }));

    const AllowedMethods = ["GET", "HEAD"];
    const { spec } = await succeeds(
      bucket.patch("?base=1", { cors: [{ ...a, AllowedMethods }, b] }),
    );
    expect(spec.cors).toEqual([{ ...a, AllowedMethods, MaxAgeSeconds: 60 }]);
    await fails(bucket.patch("?base=9", {}), 404);
  });

  test("conflicts where both changed one thing, until each is settled", async () => {
    const all = (value: string) => ({ tags: { a: value, b: value, c: value } });
    const bucket = await addBucket(all("base"));
    await succeeds(bucket.patch("", all("theirs")));
    const send = (query = "") => bucket.patch(`?base=1${query}`, all("mine"));

    const { conflicts } = await fails(send(), 409, "conflict");
    expect(conflicts[0]).toMatchObject({
      pointer: "/tags/a",
      base: "base",
      mine: "mine",
      theirs: "theirs",
    });
    const [a, b, c] = conflicts.map(({ id }) => id);
    expect(pointers(await fails(send(`&mine=${a},${c}`), 409))).toEqual([
      "/tags/b",
    ]);
    await fails(send(`&mine=${a},${b},${c}&theirs=${b}`), 400);

    const { spec } = await succeeds(send(`&mine=${a}&theirs=${b}&mine=${c}`));
    expect(spec.tags).toEqual({ a: "mine", b: "theirs", c: "mine" });
  });

  test("is not settled by a choice about an earlier value", async () => {
    const bucket = await addBucket(tag("base"));
    await succeeds(bucket.patch("", tag("theirs")));
    const { conflicts } = await fails(
      bucket.patch("?base=1", tag("mine")),
      409,
    );
    await succeeds(bucket.patch("", tag("newer")));

    await fails(
      bucket.patch(`?base=1&mine=${conflicts[0].id}`, tag("mine")),
      409,
      "conflict",
    );
  });

  test("is refused when two valid edits add up to an invalid one", async () => {
    const tags = (stem: string) =>
      Object.fromEntries(Array.from({ length: 30 }, (_, i) => [stem + i, "x"]));
    const bucket = await addBucket();
    await succeeds(bucket.patch("", { tags: tags("a") }));

    const problem = await fails(
      bucket.patch("?base=1", { tags: tags("b") }),
      409,
      "conflict",
    );
    expect(pointers(problem)).toEqual(["/tags"]);
  });
});

test("a reviewed plan is applied only while it is still true", async () => {
  const bucket = await addBucket();
  const { fingerprint } = await succeeds(
    bucket.patch("?dryRun=true", tag("a")),
  );
  await fails(
    bucket.patch(`?plan=${fingerprint}`, tag("b")),
    409,
    "plan-changed",
  );
  await succeeds(bucket.patch("", { cors: [corsRule("a")] }));

  const { plan } = await fails(
    bucket.patch(`?plan=${fingerprint}`, tag("a")),
    409,
    "plan-changed",
  );
  await succeeds(bucket.patch(`?plan=${plan.fingerprint}`, tag("a")));
});

describe("an Idempotency-Key", () => {
  const key = () => ({ "idempotency-key": unique("key") });

  test("gives a retry the first answer, and does not undo later edits", async () => {
    const bucket = await addBucket();
    const keyed = bucket.with({ ...key(), "if-match": '"1"' });
    const first = await succeeds(keyed.patch("", tag("first")));
    await succeeds(
      bucket.patch("", { ...tag("later"), versioning: "Enabled" }),
    );

    expect(await succeeds(keyed.patch("", tag("first")))).toEqual(first);
    expect((await succeeds(bucket.get())).spec.tags.team).toBe("later");
  });

  test("also covers a request that changed nothing", async () => {
    const bucket = await addBucket(tag("a"));
    const keyed = bucket.with(key());
    await succeeds(keyed.patch("", tag("a")));
    await succeeds(bucket.patch("", tag("later")));

    await succeeds(keyed.patch("", tag("a")));
    expect((await succeeds(bucket.get())).spec).toEqual(tag("later"));
  });

  test("is not used up by a dry run or a refusal", async () => {
    const keyed = (await addBucket()).with(key());
    await succeeds(keyed.patch("?dryRun=true", tag("a")));
    await fails(keyed.patch("", { tags: 1 }), 422);
    expect((await succeeds(keyed.patch("", tag("a")))).revision).toBe(2);
  });

  test("serves one request only, even when two race", async () => {
    const shared = key();
    const buckets = await times(2, () => addBucket());
    const replies = await times(2, (i) =>
      buckets[i].with(shared).patch("", tag("a")),
    );
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 422]);
    await fails(buckets[0].with(shared).patch("", tag("b")), 422);
  });

  test("makes twins of a creation, a patch and a deletion one change each", async () => {
    const request = {
      name: "twin",
      kind: "bucket",
      connection: "local",
      spec: {},
    };
    const calls = [
      [201, "post", "/resources", request],
      [200, "patch", "/resources/twin", tag("a")],
      [204, "delete", "/resources/twin?destroy=true&confirm=twin"],
    ] as const;

    for (const [status, method, path, body] of calls) {
      const keyed = workspace.with(key());
      const send = () => keyed[method](path, body);
      const replies = [...(await times(4, send)), await send()];
      expect(replies.map((reply) => reply.status)).toEqual(
        Array(5).fill(status),
      );
      expect(new Set(replies.map(({ text }) => text)).size).toBe(1);
    }
    const { items } = await succeeds(workspace.get("/changes"));
    expect(items.filter(({ resource }) => resource === "twin")).toHaveLength(3);
  });
});
