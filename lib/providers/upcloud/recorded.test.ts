import { afterEach, beforeEach, describe, expect, it } from "vitest";
import * as z from "zod";
import { startFakeUpcloud, type FakeUpcloud } from "@/e2e/fakes/upcloud";
import { OBJECT_STORAGE_RECORDINGS } from "@/e2e/fakes/upcloud/object-storage/recordings";
import {
  readRecording,
  replay,
  type Exchange,
  type Replay,
} from "@/e2e/fakes/upcloud/replay";
import { apiFor } from ".";
import { fileStorageDriver } from "./file-storage";
import { permissionsDriver } from "./permissions/driver";
import { objectStorageDriver } from "./object-storage";
import { builtInPolicies, regions } from "./object-storage/lists";

/** A folder of `.jsonl` files, with one exchange with the real API a line. */
const FOLDER = process.env.UPCLOUD_RECORDINGS;

const RECORDINGS: Record<string, Replay> = {
  permissions: {
    before({ permissions, addAccount }, { path }) {
      permissions.behaviour.listsOwnRows = false;
      if (path.endsWith("/grant"))
        addAccount("sdk_test_permissions_subaccount");
    },
  },
  ...OBJECT_STORAGE_RECORDINGS,
  "file-storage": {
    before({ fileStorage }, { path }) {
      fileStorage.options.paused = true;
      // By then, the renaming had been applied.
      if (path === "/1.3/network/") fileStorage.services()[0]?.settle();
    },
    advance: ({ fileStorage }) => fileStorage.services()[0]?.advance(),
  },
};

const recording = (name: string) => readRecording(`${FOLDER}/${name}.jsonl`);

describe.skipIf(!FOLDER)("beside real exchanges", () => {
  let fake: FakeUpcloud;
  beforeEach(async () => void (fake = await startFakeUpcloud()));
  afterEach(() => fake.close());

  const api = () => apiFor(fake.settings, { allowPrivate: true });

  /** Has the next requests answered exactly as these were. */
  function answerAs(...exchanges: Exchange[]) {
    for (const [skip, { status, response }] of exchanges.entries()) {
      const body = response === null ? "" : JSON.stringify(response);
      fake.fail({ skip }, { type: "garbage", status, body });
    }
  }

  /** The last requests, in the form of a recording. */
  const sent = (amount: number) =>
    fake.requests.slice(-amount).map(({ method, path, query, body }) => ({
      method,
      path: `/1.3${path}${query.size > 0 ? `?${query}` : ""}`,
      request: body ?? null,
    }));

  const asked = ({ method, path, request }: Exchange) => ({
    method,
    path,
    request,
  });

  describe.each(Object.entries(RECORDINGS))("of %s", (name, options) => {
    it("the fake answers as UpCloud did", async () => {
      await replay(fake, recording(name), options);
      expect(fake.requests).not.toEqual([]);
    });

    it("the client sends each request, and takes its answer", async () => {
      for (const exchange of recording(name)) {
        const { method, request, status, response } = exchange;
        const url = new URL(exchange.path, fake.url);
        if (url.pathname.endsWith("/")) continue;
        const call = {
          path: url.pathname.split("/").slice(2),
          query: Object.fromEntries(url.searchParams),
          body: request ?? undefined,
          purpose: "replay",
        };

        answerAs(exchange);
        const answer =
          status === 204
            ? api().send(method, call)
            : method === "GET"
              ? api().find(call, z.unknown())
              : api().send(method, call, z.unknown());
        expect((await answer) ?? null).toEqual(
          status === 404 ? null : response,
        );
        expect(sent(1)).toEqual([asked(exchange)]);
      }
    });
  });

  describe("the object storage driver", () => {
    const driver = () => objectStorageDriver(api());

    /** One recording, its service's UUID, and that service as a read gives it. */
    function scene(name: string) {
      const exchanges = recording(`object-storage-${name}`);
      const nth = (method: string, end: string, index = 0) =>
        exchanges
          .filter((e) => e.method === method && e.path.endsWith(end))
          .at(index) ?? expect.unreachable();
      const creation = nth("POST", "/object-storage-2");
      const { uuid } = creation.response as { uuid: string };
      return { nth, creation, uuid, service: { ...creation, status: 200 } };
    }
    const none = { status: 200, response: [] } as unknown as Exchange;

    it("creates a service as it was created, and reads only its settings", async () => {
      const { creation, uuid, service } = scene("policy");
      const to = creation.request;
      answerAs(none, creation, service);
      await driver().run("new", { title: "", from: undefined, to });
      expect(sent(1)).toEqual([asked(creation)]);
      expect(await driver().read(uuid, "name")).toEqual({
        ...(to as object),
        custom_domains: [],
      });
    });

    it("leaves out a bucket that lingers as deleted", async () => {
      const { nth, uuid, service } = scene("buckets");
      for (const [index, buckets] of [
        [1, [{ name: "test" }]],
        [2, []],
      ] as const) {
        answerAs(service, nth("GET", "/buckets", index));
        expect((await driver().read(uuid, "buckets"))?.buckets).toEqual(
          buckets,
        );
      }
    });

    it("decodes a policy, and tells it from the built-in ones", async () => {
      const { nth, uuid, service } = scene("policy");
      const list = nth("GET", "/policies");
      const { document, ...rest } = nth("POST", "/policies").request as {
        document: string;
      };
      answerAs(service, list, nth("GET", "/testpolicy"), service, list);
      expect((await driver().read(uuid, "policies"))?.policies).toEqual([
        { ...rest, document: JSON.parse(decodeURIComponent(document)) },
      ]);
      expect(await builtInPolicies(api(), { service: uuid })).toHaveLength(5);
    });

    it("keeps a user's access keys out of the spec", async () => {
      const { nth, uuid, service } = scene("access-key");
      answerAs(service, nth("GET", "/users"));
      expect((await driver().read(uuid, "users"))?.users).toEqual([
        { username: "testuser", policies: [] },
      ]);
    });

    it("attaches and detaches a policy as it was done", async () => {
      const { nth, uuid, service } = scene("user-policy");
      const row = { key: "username", value: "testuser" };
      const bare = { username: "testuser" };
      const given = { ...bare, policies: [{ name: "testpolicy" }] };
      for (const [from, to, write] of [
        [bare, given, nth("POST", "/testuser/policies")],
        [given, bare, nth("DELETE", "/testuser/policies/testpolicy")],
      ] as const) {
        answerAs(service, none, write);
        await driver().run(uuid, { title: "", part: "users", row, from, to });
        expect(sent(1)).toEqual([asked(write)]);
      }
    });

    it("shows a service that is stopping, and has no endpoints", async () => {
      const { nth, uuid } = scene("modify");
      answerAs(nth("PATCH", uuid), none);
      const observation = await driver().observe?.(uuid);
      expect(observation?.state).toEqual({
        phase: "working",
        label: "pending",
      });
      expect(observation?.tables[0]).toMatchObject({
        rows: [],
        emptyText: "A stopped service has no endpoints.",
      });
    });

    it("offers the regions, with or without `allow_new`", async () => {
      answerAs(...recording("object-storage-regions"));
      expect(await regions(api(), {})).toMatchObject([{ value: "europe-1" }]);
      answerAs(scene("policy").nth("GET", "/regions"));
      expect(await regions(api(), {})).toHaveLength(5);
    });
  });

  it("the permissions driver grants, reads and revokes as was recorded", async () => {
    const [grant, listing, revoke] = recording("permissions");
    const { options, ...identity } = grant.request.permission;
    const wanted = { permissions: [grant.request.permission] };
    const driver = permissionsDriver(api());
    const id = fake.main.username;

    const [granting] = driver.plan(id, await driver.read(id), wanted);
    answerAs(grant, listing, revoke);
    await driver.run(id, granting);
    expect(await driver.read(id)).toEqual(wanted);
    await driver.run(id, driver.plan(id, wanted, undefined)[0]);

    // A revoke ignores options, so Formwork sends none.
    const bare = { ...revoke, request: { permission: identity } };
    expect(sent(3)).toEqual([grant, listing, bare].map(asked));
  });

  describe("the file storage driver", () => {
    const uuid = "17b85394-1d4c-4f0e-9dd5-e8e314122d20";
    const driver = () => fileStorageDriver(api());
    const all = (method: string, end: string) =>
      recording("file-storage").filter(
        (exchange) => exchange.method === method && exchange.path.endsWith(end),
      );
    const nth = (method: string, end: string, index = 0) =>
      all(method, end).at(index) ?? expect.unreachable();
    const empty = () => ({ ...nth("GET", "offset=0"), response: [] });

    it("creates, lists and reads back the service", async () => {
      const creation = nth("POST", "/file-storage");
      const spec = { ...(creation.request as object), shares: [] };
      answerAs(empty(), creation, nth("GET", "offset=0"), nth("GET", uuid));

      await driver().run("new", { title: "", from: undefined, to: spec });
      expect(sent(2)).toEqual([empty(), creation].map(asked));
      expect(await driver().list()).toMatchObject([{ value: uuid }]);
      expect(await driver().read(uuid)).toEqual({ ...spec, networks: [] });
    });

    it("writes a network, a share and its entries as they were written", async () => {
      const missing = nth("GET", uuid, -1);
      const [network, share, entry] = ["/networks", "/shares", "/acl"].map(
        (end) => nth("POST", end),
      );
      const bare = nth("PATCH", "/test-share", -1);
      const listed = { ...(bare.response as object), acl: [entry.request] };
      const granted = { ...bare, response: listed };

      for (const [part, from, to, read, write] of [
        ["networks", [], [network.request], empty(), network],
        ["shares", undefined, share.request, missing, share],
        ["shares", bare.response, listed, bare, entry],
        ["shares", listed, bare.response, granted, nth("DELETE", "/acl2")],
        [
          "shares",
          bare.response,
          undefined,
          bare,
          nth("DELETE", "/test-share"),
        ],
      ]) {
        answerAs(read, write);
        await driver().run(uuid, { title: "", part, from, to });
        expect(sent(1)).toEqual([asked(write)]);
      }
    });

    it("follows the deletion, in which a share lingers", async () => {
      const [running, pending, dying, gone] = all("GET", uuid);
      answerAs(pending, nth("GET", "/current-state"), pending);
      const observation = await driver().observe?.(uuid);
      expect(observation?.state).toEqual({
        phase: "working",
        label: "pending",
      });
      expect(observation?.tables[0]?.rows).toMatchObject([
        [
          "`test-share` at `/data/test`",
          { label: "deleting" },
          "Deleted, with its files",
          "Not exported",
        ],
      ]);
      expect(await driver().read(uuid)).toMatchObject({ shares: [] });

      answerAs(
        running,
        nth("DELETE", uuid),
        pending,
        dying,
        gone,
        gone,
        empty(),
      );
      await driver().run(uuid, { title: "", from: {}, to: undefined });
      expect(sent(5)).toEqual(
        [running, nth("DELETE", uuid), pending, dying, gone].map(asked),
      );
      expect(await driver().read(uuid)).toBeUndefined();
    });
  });
});
