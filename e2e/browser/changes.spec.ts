import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { ADMIN } from "../production-server";
import {
  apply,
  button,
  expect,
  expectAccessible,
  field,
  openTab,
  review,
  reviewAndApply,
  test,
} from "./fixtures";

const expiry = {
  ID: "logs",
  Status: "Enabled",
  Filter: { Prefix: "logs/" },
  Expiration: { Days: 30 },
};

test("a conflict is shown side by side, and each choice is applied", async ({
  page,
  workspace,
  s3,
}) => {
  await workspace.open(
    "bucket",
    { tags: { a: "1", b: "1" } },
    "settings",
    "s3",
  );
  await field(page, "Value, tag 1").fill("my-a");
  await field(page, "Value, tag 2").fill("my-b");
  s3.edit("subject", { tags: { a: "their-a", b: "their-b", c: "new" } });

  await review(page);
  await expect(button(page, "Continue to the plan")).toBeDisabled();
  await page.getByRole("radio", { name: /Mine.*my-a/ }).check();
  await page.getByRole("radio", { name: /Theirs.*their-b/ }).check();
  await expectAccessible(page);
  await button(page, "Continue to the plan").click();
  await apply(page);
  expect(s3.configuration("subject").tags).toEqual({
    a: "my-a",
    b: "their-b",
    c: "new",
  });
});

test("history names the author, and a revision is restored through the review", async ({
  page,
  workspace,
}) => {
  const original = await workspace.spec("team-shares");
  await workspace.goto("/resources/team-shares/labels");
  await field(page, "Value, label 1").fill("changed");
  await review(page);
  await page.getByLabel("Note").fill("For the audit");
  await apply(page);

  await openTab(page, "History");
  const latest = page
    .getByRole("list", { name: "Revisions" })
    .getByRole("listitem")
    .first();
  await expect(latest).toContainText(
    /Revision 2 · For the audit.*admin@example.com.*changed/,
  );
  await page.getByRole("link", { name: "Restore revision 1" }).click();
  await apply(page);
  expect(await workspace.spec("team-shares")).toEqual(original);
  await openTab(page, "Labels");
  await expect(field(page, "Value, label 1")).toHaveValue(
    original.labels[0].value,
  );
});

test("the review's curl command makes the same change", async ({
  page,
  workspace,
}) => {
  await workspace.open(
    "file-storage",
    { labels: [{ key: "note", value: "" }] },
    "labels",
  );
  const value = `it's "$HOME" \`id\` \\`;
  await field(page, "Value, label 1").fill(value);
  await review(page);
  await page.getByText("The same with curl").click();

  await promisify(execFile)(
    "bash",
    ["-c", await field(page, "curl command").textContent()],
    {
      env: { PATH: process.env.PATH, FORMWORK_TOKEN: ADMIN.token },
    },
  );
  expect((await workspace.spec("subject")).labels).toEqual([
    { key: "note", value },
  ]);
});

test("a slow change shows each step as it goes", async ({
  page,
  workspace,
  s3,
}) => {
  await workspace.open("bucket", { tags: { a: "1" } }, "settings", "s3");
  await field(page, "Value, tag 1").fill("2");
  await review(page);
  const hold = s3.hold({ method: "PUT", part: "tags" });
  await button(page, "Apply").click();
  await expect(page.getByText("Writing", { exact: true })).toBeVisible();
  await page.reload();
  hold.release();
  await expect(page.getByText("Applied as revision 2")).toBeVisible();
});

test("a field that the provider drops fails the change, keeps the draft and shows on the field", async ({
  page,
  workspace,
  s3,
}) => {
  s3.options.likeCeph = true;
  await workspace.open("bucket", { lifecycle: [expiry] }, "lifecycle", "s3");
  await button(page, /Delete logs/).click();
  await field(page, "Larger than").fill("1024");
  await review(page);
  await button(page, "Apply").click();
  await expect(
    page.getByText("The change failed, and nothing of it is in effect"),
  ).toBeVisible();
  await expectAccessible(page);

  await button(page, "Show in the form").click();
  await expect(field(page, "Larger than")).toHaveValue("1024");
  await expect(field(page, "Larger than")).toHaveAccessibleDescription(
    /did not store it/,
  );
  expect(s3.configuration("subject").lifecycle).toEqual([expiry]);
});

test("a provider that is down is explained, and can be retried", async ({
  page,
  workspace,
  s3,
}) => {
  await workspace.open("bucket", {}, "settings", "s3");
  await field(page, "Versioning").click();
  s3.fail({ times: 1_000 }, { type: "error", status: 503 });
  await review(page);
  await expect(button(page, "Try again")).toBeVisible();
  s3.clearFaults();
  await button(page, "Try again").click();
  await expect(
    page.getByText("Cannot be undone", { exact: true }),
  ).toBeVisible();
  await apply(page);
  expect(s3.configuration("subject").versioning).toBe("Enabled");
});

test("stopping managing leaves the bucket; deleting needs its name", async ({
  page,
  workspace,
  s3,
}) => {
  async function openRemoval() {
    await button(page, "Resource actions").click();
    await page.getByRole("menuitem", { name: "Remove…" }).click();
  }
  await workspace.goto("/new?connection=s3");
  await field(page, "Create a new one").check();
  await field(page, "Name").fill("scratch");
  await button(page, "Add resource").click();
  await button(page, "Start from a preset").click();
  await page.getByRole("menuitem", { name: /Read from any site/ }).click();
  await reviewAndApply(page);

  await openRemoval();
  await button(page, "Stop managing").click();
  await expect(page.getByRole("heading", { name: "Resources" })).toBeVisible();
  expect(s3.configuration("scratch").cors).toHaveLength(1);

  await workspace.goto("/new?connection=s3");
  await field(page, "What to adopt").click();
  await page.getByRole("option", { name: "scratch" }).click();
  await button(page, "Add resource").click();
  await openRemoval();
  await field(page, "Delete at the provider").check();
  await expect(button(page, "Delete")).toBeDisabled();
  await page.getByLabel(/to confirm/).fill("scratch");
  await expectAccessible(page);
  await button(page, "Delete").click();
  await expect(page.getByText("Deleted scratch")).toBeVisible();
  expect(s3.configuration("scratch")).toBeUndefined();
});
