import { expect, test } from "vitest";
import { bucketForm } from "@/forms/bucket";
import { inspectSpec } from "@/lib/schema/checks";
import {
  addResource,
  fails,
  pointers,
  startFormwork,
  succeeds,
} from "./harness";

const { admin, workspace } = await startFormwork();
const { name, spec } = bucketForm.sample;
const simulate = (query, given = spec) =>
  admin.api.post("/forms/bucket/simulate", { spec: given, query });

test("the sample bucket has no warnings", () => {
  expect(inspectSpec(bucketForm, spec, { name })).toEqual([]);
});

test("CORS is simulated by AWS's rules, unless Ceph's are asked for", async () => {
  const cors = [
    { AllowedOrigins: ["*"], AllowedMethods: ["GET"] },
    { AllowedOrigins: ["*"], AllowedMethods: ["PUT"], AllowedHeaders: ["x-*"] },
  ];
  const query = {
    type: "cors",
    origin: "https://a.test",
    method: "put",
    headers: ["X-A, x-b"],
  };
  expect(await succeeds(simulate(query, { cors }))).toMatchObject({
    allowed: true,
    rule: 1,
    dialectsDiffer: true,
    headers: { "access-control-allow-headers": "x-a, x-b" },
  });
  expect(
    await succeeds(simulate({ ...query, dialect: "ceph" }, { cors })),
  ).toMatchObject({ allowed: false, nearest: 0 });
});

test("access is simulated for one request, and summarised for all", async () => {
  const principal = "arn:aws:iam::123456789012:user/deploy";
  const query = { type: "access", principal, action: "s3:PutObject" };
  expect(await succeeds(simulate({ ...query, key: "assets/a" }))).toMatchObject(
    {
      allowed: true,
      statement: 1,
      public: false,
      principals: [
        { principal: "*", read: [] },
        { principal, list: [{ scope: "assets/*", decision: "allowed" }] },
      ],
    },
  );
  expect((await succeeds(simulate({ ...query, key: "a" }))).allowed).toBe(
    false,
  );
  expect(pointers(await fails(simulate(query), 422))).toEqual(["/query/key"]);
});

test("a live check needs a server, and a request that a browser could send", async () => {
  const bucket = await addResource(workspace, { spec: {} });
  const check = (origin, headers) =>
    fails(bucket.post("/preflight", { origin, method: "GET", headers }), 422);

  expect((await check("https://a.test")).detail).toContain("no server");
  expect(pointers(await check("https://a.test\r\nx: y", ["a: b"]))).toEqual([
    "/origin",
    "/headers/0",
  ]);
});
