import { randomUUID } from "node:crypto";
import { describe, expect, onTestFinished, test } from "vitest";
import { addResource, fails, startFormwork, succeeds } from "@/e2e/api/harness";
import { addConnection } from "@/e2e/api/harness/s3";
import { corsRule, expiry } from "@/e2e/api/harness/specs";
import { evaluate } from "@/forms/bucket/policy/evaluate";
import { writeGrid } from "@/forms/bucket/policy/grid";
import { readPolicy } from "@/forms/bucket/policy/statement";
import { startCeph } from "./ceph";

const { settings, client, otherUser } = await startCeph();
const { workspace } = await startFormwork();
const connection = await addConnection(workspace, settings);

const KEYS = ["docs/a", "docs/b.key", "x"];
const other = { AWS: [otherUser.arn] };
const policyOf = (...Statement) => ({ Version: "2012-10-17", Statement });

async function newBucket(keys: string[] = []) {
  const Bucket = `access-${randomUUID()}`;
  await client.createBucket({ Bucket });
  onTestFinished(async () => {
    if (keys.length > 0) await client.deleteBucketPolicy({ Bucket });
    for (const Key of keys) await client.deleteObject({ Bucket, Key });
    await client.deleteBucket({ Bucket });
  });
  return { Bucket, arn: `arn:aws:s3:::${Bucket}` };
}

const permitted = (call: Promise<unknown>) =>
  call.then(
    () => true,
    (error) => (error.name === "AccessDenied" ? false : Promise.reject(error)),
  );

/** Each action, as the second user and as someone who is not signed in. */
function attempts(Bucket: string, Key: string) {
  const user = otherUser.client;
  async function unsigned(method: string, path: string) {
    const url = `${settings.endpoint}/${Bucket}${path}`;
    const response = await fetch(url, { method });
    await response.text();
    expect([200, 204, 403]).toContain(response.status);
    return response.ok;
  }
  // prettier-ignore
  return [
    ["s3:ListBucket", () => user.listObjectsV2({ Bucket, Prefix: Key }), () => unsigned("GET", `?prefix=${Key}`)],
    ["s3:GetObject", () => user.getObject({ Bucket, Key }).then(({ Body }) => Body.transformToString()), () => unsigned("GET", `/${Key}`)],
    ["s3:PutObject", () => user.putObject({ Bucket, Key, Body: "1" }), () => unsigned("PUT", `/${Key}`)],
    ["s3:DeleteObject", () => user.deleteObject({ Bucket, Key }), () => unsigned("DELETE", `/${Key}`)],
    ["s3:PutBucketTagging", () => user.deleteBucketTagging({ Bucket }), () => unsigned("DELETE", "?tagging")],
  ];
}

const grid =
  (role, prefix, publicRead = false) =>
  (name) =>
    writeGrid(
      { publicRead, grants: [{ principal: otherUser.arn, role, prefix }] },
      undefined,
      { name },
    );
const statement = (Effect, Action, Resource, more = { Principal: other }) => ({
  Effect,
  Action,
  Resource,
  ...more,
});

// prettier-ignore
test.each([
  ["a reader", grid("reader")],
  ["a reader of a prefix", grid("reader", "docs/")],
  ["a writer", grid("writer")],
  ["a writer of a prefix, with public read", grid("writer", "docs/", true)],
  ["a denial within full access", (_, arn) => policyOf(statement("Allow", "s3:*", `${arn}*`), statement("Deny", "s3:*object", `${arn}/*.ke?`))],
  ["NotResource", (_, arn) => policyOf(statement("Allow", "s3:Get*", undefined, { Principal: "*", NotResource: `${arn}/docs/*` }))],
  ["NotPrincipal", (_, arn) => policyOf(statement("Allow", "s3:GetObject", `${arn}/*`, { Principal: "*" }), statement("Deny", "s3:GetObject", `${arn}/docs/*`, { NotPrincipal: other }))],
  ["actions on the wrong resources", (_, arn) => policyOf(statement("Allow", "s3:ListBucket", `${arn}/*`), statement("Allow", "s3:GetObject", [arn, "arn:aws:s3:::another/*"]))],
])("Ceph does what the evaluator says for %s", async (_, make) => {
  const { Bucket, arn } = await newBucket(KEYS);
  for (const Key of KEYS) await client.putObject({ Bucket, Key, Body: "1" });
  const policy = make(Bucket, arn);
  await client.putBucketPolicy({ Bucket, Policy: JSON.stringify(policy) });

  const read = readPolicy(JSON.parse(JSON.stringify(policy)), { name: Bucket });
  for (const key of KEYS) {
    for (const [action, asUser, asAnyone] of attempts(Bucket, key)) {
      const predicted = [undefined, otherUser.arn].map(
        (principal) => evaluate(read, { principal, action, key }).decision,
      );
      expect(predicted).not.toContain("cannot-tell");
      expect([await asAnyone(), await permitted(asUser())], `${action} ${key}`)
        .toEqual(predicted.map((decision) => decision === "allowed"));
    }
  }
});

test("Ceph ignores statements with NotAction, as the check says", async () => {
  const { Bucket, arn } = await newBucket(["x"]);
  await client.putObject({ Bucket, Key: "x", Body: "1" });
  const inverse = { Principal: other, NotAction: "s3:PutObject" };
  async function reads(...statements) {
    const Policy = JSON.stringify(policyOf(...statements));
    await client.putBucketPolicy({ Bucket, Policy });
    return permitted(attempts(Bucket, "x")[1][1]());
  }

  const all = `${arn}/*`;
  expect(await reads(statement("Allow", undefined, all, inverse))).toBe(false);
  expect(
    await reads(
      statement("Allow", "s3:GetObject", all),
      statement("Deny", undefined, all, inverse),
    ),
  ).toBe(true);
});

describe("a policy that denies the owner", () => {
  async function denying(Action, Principal = "*") {
    const { Bucket, arn } = await newBucket();
    const bucket = await addResource(workspace, { connection, adopt: Bucket });
    const policy = policyOf(statement("Deny", Action, arn, { Principal }));
    async function confirm(patch) {
      const { status } = await succeeds(
        bucket.patch(`?confirm=${bucket.name}`, patch),
      );
      return succeeds(workspace.get(`/changes/${status.change}`));
    }
    return { Bucket, bucket, policy, confirm };
  }

  test("needs confirming, goes last, and says that it was not read back", async () => {
    // Deleting the bucket stays allowed, so that the test can clear up.
    const { Bucket, bucket, policy, confirm } = await denying([
      "s3:*Policy",
      "s3:Put*",
    ]);
    const patch = { policy, cors: [corsRule("a")], lifecycle: [expiry("a")] };

    const { plan } = await fails(bucket.patch("", patch), 409);
    expect(plan.consequences.map((c) => c.effect)).toContain("locks-out");
    expect(plan.steps.at(-1)).toMatchObject({
      title: expect.stringContaining("policy"),
      irreversible: true,
    });

    const { state, journal } = await confirm(patch);
    expect(state).toBe("applied");
    expect(journal.map(({ remark }) => remark)).toEqual([
      ...[null, null, null],
      expect.stringContaining("could not be read back"),
    ]);
    expect((await succeeds(bucket.get(""))).spec.policy).toEqual(policy);
    expect(await permitted(client.deleteBucketPolicy({ Bucket }))).toBe(false);
    const { Rules } = await client.getBucketLifecycleConfiguration({ Bucket });
    expect(Rules).toMatchObject([{ Status: "Enabled" }]);

    const later = await fails(bucket.patch("", { policy: null }), 502);
    expect(later.detail).toContain("s3:GetBucketPolicy");
    await succeeds(bucket.delete(""));
  });

  test("is read back as usual when it turns out to name someone else", async () => {
    const { bucket, policy, confirm } = await denying("s3:*", other);
    const { journal } = await confirm({ policy });
    expect(journal).toMatchObject([{ state: "done", remark: null }]);
    await succeeds(bucket.patch("", { policy: null }));
  });
});
