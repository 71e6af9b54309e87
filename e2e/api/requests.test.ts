import { describe, expect, test } from "vitest";
import * as z from "zod";
import { fromPointer, getAt } from "@/lib/patch/path";
import { routes } from "@/lib/server/api/routes";
import {
  addResource,
  addUser,
  addWorkspace,
  client,
  fails,
  pointers,
  startFormwork,
  succeeds,
  type Client,
} from "./harness";
import { corsRule } from "./harness/specs";

const { admin, workspace } = await startFormwork();
const bucket = await addResource(workspace, { spec: {} });

const nested = (depth: number) =>
  '{"a":'.repeat(depth) + "1" + "}".repeat(depth);

describe("a request's body", () => {
  test.each([
    "application/merge-patch+json",
    "Application/JSON; charset=utf-8",
  ])("may be %s", async (type) => {
    const patch = bucket.with({ "content-type": type }).patch;
    const { spec } = await succeeds(patch("", { note: type }));
    expect(spec.note).toBe(type);
  });

  test.each(["text/plain", "application/json-patch+json"])(
    "may not be %s",
    (type) => fails(bucket.with({ "content-type": type }).patch("", {}), 415),
  );

  test("that is not JSON is refused with the place of the fault", async () => {
    const { detail } = await fails(
      bucket.patch("", '{\n  "tags": {,}\n}'),
      400,
    );
    expect(detail).toContain("line 2");
    const latin1 = new Blob([Buffer.from('{"a":"é"}', "latin1")]);
    expect((await fails(bucket.patch("", latin1), 400)).detail).toContain(
      "UTF-8",
    );
  });

  test("over 10 MB is a 413, whatever length it claims", async () => {
    const body = { a: "x".repeat(10 * 1024 * 1024) };
    await fails(bucket.patch("", body), 413);
    await fails(bucket.with({ "content-length": "2" }).patch("", body), 413);
  });

  test("with very many values is a 413, but text that looks like them is not", async () => {
    await fails(bucket.patch("", { a: Array(300_000).fill(0) }), 413);
    await succeeds(
      bucket.patch("?dryRun=true", { a: '\\"[{,'.repeat(300_000) }),
    );
  });

  test("may nest 64 deep, and no deeper", async () => {
    await succeeds(bucket.patch("", nested(64)));
    for (const body of [nested(65), nested(100_000), "[".repeat(1_000_000)]) {
      await fails(bucket.patch("", body), 422);
    }
  });

  test("with a number that cannot be stored is refused", async () => {
    const problem = await fails(bucket.patch("", '{"x": [1e999]}'), 422);
    expect(pointers(problem)).toEqual(["/x/0"]);
  });

  test.each(routes.filter(({ body }) => body))(
    "of $method $path must be an object",
    async ({ method, path, query: parameters }) => {
      const url = path
        .replace("{workspace}", "team")
        .replace(/{\w+}/g, bucket.name);
      const query = parameters?.shape.token ? "?token=any" : "";
      for (const body of ["null", "[]", '"text"', "1"]) {
        await fails(admin.api[method.toLowerCase()](url + query, body), 422);
      }
    },
  );
});

describe("a request's address", () => {
  test.each([
    "/nothing",
    "/workspaces/team/resources/a%00b",
    "/workspaces/team/resources/..%2F..",
    "/forms/__proto__/schema",
    `/workspaces/team/resources/${bucket.name}/revisions/1e99`,
  ])("%s is a 404", (path) => fails(admin.api.get(path), 404, "not-found"));

  test("with a broken escape is a 400", () =>
    fails(workspace.get("/resources/%E0%A4"), 400));

  test("with the wrong method says which are right", async () => {
    const { status, headers } = await bucket.put("", {});
    expect([status, headers.get("allow")]).toEqual([405, "GET, PATCH, DELETE"]);
    await succeeds(bucket.head());
  });

  test.each([
    "?dryrun=true",
    "?dryRun=perhaps",
    "?dryRun",
    "?dryRun=true&dryRun=false",
  ])("with %s does not turn a rehearsal into the real thing", async (query) => {
    await fails(bucket.patch(query, { tags: { a: "1" } }), 400);
    expect((await succeeds(bucket.get())).spec.tags).toBeUndefined();
  });

  test("with dryRun is refused by a route that cannot rehearse", async () => {
    const request = { name: "other", provider: "local" };
    await fails(workspace.post("/connections?dryRun=true", request), 400);
    await fails(workspace.get("/connections/other"), 404);
  });
});

describe("a list", async () => {
  const { api } = await addUser();
  const own = await addWorkspace(api, "paged");
  for (const name of ["b_1", "B.2", "a-3", "bx1"]) {
    await addResource(own, { name, spec: {} });
    await own.patch("/resources/b_1", { tags: { last: name } });
    await own.post("/connections", { name, provider: "local" });
    await api.post("/tokens", { name });
    await addWorkspace(api);
  }

  async function allPages(from: Client, cursor = ""): Promise<unknown[]> {
    const { items, next } = await succeeds(from.get(`?limit=2${cursor}`));
    expect([1, 2]).toContain(items.length);
    return next
      ? [...items, ...(await allPages(from, `&cursor=${next}`))]
      : items;
  }

  test.each([
    ["/tokens", 5],
    ["/workspaces", 5],
    ["/workspaces/paged/connections", 5],
    ["/workspaces/paged/resources", 4],
    ["/workspaces/paged/resources/b_1/revisions", 5],
    ["/workspaces/paged/changes", 8],
  ])(
    "of %s gives each of its %i items once, page by page",
    async (path, count) => {
      const { items, next } = await succeeds(api.get(path));
      expect([items.length, next]).toEqual([count, null]);
      expect(await allPages(api.at(path))).toEqual(items);
    },
  );

  test.each([
    "limit=0",
    "limit=201",
    "limit=many",
    "cursor=%00",
    "cursor=later",
  ])("refuses %s", (query) =>
    fails(own.get(`/resources/b_1/revisions?${query}`), 400),
  );

  test("of resources is searched by text, not by pattern", async () => {
    const found = async (text: string) =>
      (await succeeds(own.get(`/resources?search=${text}`))).items;
    expect(await found("b.")).toMatchObject([{ name: "B.2" }]);
    expect(await found("b_")).toMatchObject([{ name: "b_1" }]);
    expect(await found("%25")).toEqual([]);
  });
});

test("a spec can be validated without a provider", async () => {
  const check = (spec: object) =>
    succeeds(admin.api.post("/forms/bucket/validate", { spec }));

  expect(await check({ cors: [corsRule("a")] })).toEqual({
    valid: true,
    issues: [],
  });
  expect(
    await check({ cors: [corsRule("a", { MaxAgeSeconds: -1 })] }),
  ).toMatchObject({
    valid: false,
    issues: [{ pointer: "/cors/0/MaxAgeSeconds", severity: "error" }],
  });
  await fails(admin.api.post("/forms/cake/validate", { spec: {} }), 404);
});

describe("the OpenAPI document", async () => {
  const { text, body: document } = await client().get("/openapi.json");
  const operations = routes.map(({ method, path }) => ({
    path,
    ...document.paths[`/api/v1${path}`][method.toLowerCase()],
  }));

  test("has only references that resolve", () => {
    const references = [...text.matchAll(/"\$ref":"#([^"]*)"/g)];
    expect(references).not.toEqual([]);
    for (const [, pointer] of references) {
      expect(getAt(document, fromPointer(pointer)), pointer).toBeDefined();
    }
  });

  test("declares each route's path parameters and responses", () => {
    for (const { path, parameters, responses } of operations) {
      const declared = parameters
        .filter((item) => item.in === "path")
        .map(({ name }) => `{${name}}`);
      expect(declared).toEqual(path.match(/{\w+}/g) ?? []);
      for (const response of Object.values(responses)) {
        expect(response.description ?? response.$ref).toBeTruthy();
      }
    }
  });

  test("has schemas that accept real answers and the samples", async () => {
    await admin.api.post("/workspaces", {
      name: "samples",
      provider: "local",
      samples: true,
    });
    const samples = admin.api.at("/workspaces/samples/resources");
    const { get } =
      document.paths["/api/v1/workspaces/{workspace}/resources/{name}"];
    const answer = z.fromJSONSchema(
      get.responses[200].content["application/json"].schema,
    );
    expect(answer.safeParse({}).success).toBe(false);

    for (const { name, kind } of (await succeeds(samples.get())).items) {
      const resource = await succeeds(samples.get(`/${name}`));
      const spec = z.fromJSONSchema(
        document.components.schemas[`${kind}-spec`],
      );
      expect(answer.safeParse(resource).error).toBeUndefined();
      // Zod reads patterns without Unicode classes, which a label's value uses.
      const { labels, ...rest } = resource.spec;
      expect(spec.safeParse(rest).error).toBeUndefined();
    }
  });
});
