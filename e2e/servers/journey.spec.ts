import { randomUUID } from "node:crypto";
import {
  apply,
  button,
  expect,
  field,
  openTab,
  review,
  strictTest as test,
} from "../browser/fixtures";
import { startProductionServer } from "../production-server";
import { startCeph } from "./ceph";

test("a newcomer takes a real bucket from set-up to an applied change", async ({
  page,
}) => {
  const { client, settings, otherUser } = await startCeph();
  const Bucket = `journey-${randomUUID().slice(0, 8)}`;
  const rule = (ID, Prefix, Days) => ({
    ID,
    Status: "Enabled",
    Filter: { Prefix },
    Expiration: { Days },
  });
  const putRules = (...Rules) =>
    client.putBucketLifecycleConfiguration({
      Bucket,
      LifecycleConfiguration: { Rules },
    });
  const foreignStatement = {
    Sid: "KeepVersions",
    Effect: "Deny",
    Principal: "*",
    Action: "s3:DeleteObjectVersion",
    Resource: `arn:aws:s3:::${Bucket}/*`,
  };
  await client.createBucket({ Bucket });
  await client.putObject({ Bucket, Key: "reports/a.txt", Body: "a" });
  await client.putObject({ Bucket, Key: "private/b.txt", Body: "b" });
  await putRules(rule("existing", "old/", 400));
  const Policy = JSON.stringify({
    Version: "2012-10-17",
    Statement: [foreignStatement],
  });
  await client.putBucketPolicy({ Bucket, Policy });

  const server = await startProductionServer();
  try {
    await test.step("set up a workspace", async () => {
      await page.goto(server.link);
      await field(page, "Workspace name").fill("platform");
      await page.getByRole("radio", { name: "S3" }).check();
      await button(page, "Continue").click();
      await field(page, "E-mail").fill("ops@example.com");
      await field(page, "Password").fill("correct horse battery");
      await button(page, "Continue").click();
      await button(page, "Create workspace").click();
    });

    await test.step("add credentials", async () => {
      await field(page, "Connection name").fill("ceph");
      await field(page, "Service").selectOption("Ceph");
      await field(page, "Endpoint").fill(settings.endpoint);
      await field(page, "Access key ID").fill(settings.accessKeyId);
      await field(page, "Secret access key").fill("not-the-secret");
      await button(page, "Test connection").click();
      await expect(page.getByText("The credentials are wrong")).toBeVisible();
      await field(page, "Secret access key").fill(settings.secretAccessKey);
      await button(page, "Test connection").click();
      await expect(page.getByText("The connection works")).toBeVisible();
      await button(page, "Save connection").click();
    });

    await test.step("adopt the bucket", async () => {
      await field(page, "What to adopt").click();
      await page.getByRole("option", { name: Bucket }).click();
      await button(page, "Add resource").click();
    });

    await test.step("edit CORS, lifecycle and permissions", async () => {
      await button(page, "Add CORS rule").click();
      await field(page, "Allowed origins").fill("https://app.example.com");
      await field(page, "Allowed origins").press("Enter");
      await field(page, "GET").check();
      await field(page, "PUT").check();
      await field(page, "Preflight cache time").fill("600");

      await openTab(page, "Lifecycle");
      await button(page, "Add lifecycle rule").click();
      await field(page, "ID").fill("logs");
      await field(page, "Only some objects").check();
      await field(page, "Prefix").fill("logs/");
      await field(page, "After a number of days").check();
      await field(page, "After").fill("30");

      await openTab(page, "Permissions");
      await button(page, "Add grant").click();
      await field(page, "Principal, grant 1").fill(otherUser.arn);
      await field(page, "Prefix, grant 1").fill("reports/");
    });

    await test.step("review, while another client adds rules", async () => {
      await putRules(rule("existing", "old/", 400), rule("theirs", "tmp/", 2));
      await review(page);
      await expect(
        page.getByRole("region", { name: "Differences" }),
      ).toContainText("Delete logs/ after 30 days");
      await expect(
        page.getByRole("region", { name: "Changed outside Formwork" }),
      ).toContainText("Delete tmp/ after 2 days");

      await putRules(
        rule("existing", "old/", 400),
        rule("theirs", "tmp/", 2),
        rule("theirs-too", "cache/", 5),
      );
      await page.getByLabel(/to confirm/).fill(Bucket);
      await button(page, "Apply").click();
      await expect(page.getByText("Nothing was applied")).toBeVisible();
      await apply(page, { confirm: Bucket });
    });
  } finally {
    await server.stop();
  }

  const { CORSRules } = await client.getBucketCors({ Bucket });
  expect(CORSRules).toEqual([
    {
      AllowedOrigins: ["https://app.example.com"],
      AllowedMethods: ["GET", "PUT"],
      MaxAgeSeconds: 600,
    },
  ]);
  const { Rules } = await client.getBucketLifecycleConfiguration({ Bucket });
  expect(Rules).toEqual([
    rule("existing", "old/", 400),
    rule("logs", "logs/", 30),
    rule("theirs", "tmp/", 2),
    rule("theirs-too", "cache/", 5),
  ]);
  const policy = JSON.parse((await client.getBucketPolicy({ Bucket })).Policy);
  expect(policy.Statement[0]).toEqual(foreignStatement);

  const other = otherUser.client;
  const report = await other.getObject({ Bucket, Key: "reports/a.txt" });
  expect(await report.Body.transformToString()).toBe("a");
  const denied = { name: "AccessDenied" };
  await expect(
    other.getObject({ Bucket, Key: "private/b.txt" }),
  ).rejects.toMatchObject(denied);
  await expect(
    other.putObject({ Bucket, Key: "reports/c.txt", Body: "c" }),
  ).rejects.toMatchObject(denied);
});
