import { readFile } from "node:fs/promises";
import { button, expect, expectAccessible, test } from "./fixtures";

const link = (page, name) => page.getByRole("link", { name, exact: true });

async function confirm(page, name, verb) {
  await expect(button(page, verb)).toBeDisabled();
  await page.getByLabel(/to confirm/).fill(name);
  await button(page, verb).click();
}

test("a deployment is approved, fails, is retried, shows its health and is torn down", async ({
  page,
  workspace,
  s3,
  colleague,
}) => {
  await workspace.api("PUT", "/approval-rule", { approvals: 1, scope: "all" });
  await workspace.api("POST", "/deployments", {
    name: "nightly",
    blueprint: "backups",
    connection: "s3",
    answers: { bucket: "vault", retentionDays: 7 },
  });
  s3.fail({ method: "PUT", part: "lifecycle" }, { type: "error", status: 403 });
  await workspace.goto("/changes");
  await link(page, "nightly").click();
  await expect(page.getByText("You are an author")).toBeVisible();
  await expect(button(page, "Approve")).toBeDisabled();

  const { page: theirs } = await colleague();
  await theirs.goto(page.url());
  await button(theirs, "Approve").click();
  await expect(page.getByText("The run stopped before its end")).toBeVisible();
  await expect(button(page, "Create vault Failed")).toBeVisible();
  await expect(link(page, "Open its change")).toBeVisible();
  await expectAccessible(page);
  await theirs.close();

  await button(page, "Retry from here").click();
  await expect(page.getByText("The deployment is complete")).toBeVisible();
  await expect(page.getByRole("region", { name: "Outputs" })).toContainText(
    "vault",
  );
  await expect(page.getByText("Healthy", { exact: true })).toBeVisible();
  s3.edit("vault", { tags: { by: "hand" } });
  await button(page, "Check again").click();
  await expect(page.getByText("Unhealthy", { exact: true })).toBeVisible();

  await workspace.api("PUT", "/approval-rule", { approvals: 0 });
  await button(page, "Deployment actions").click();
  await page.getByRole("menuitem", { name: "Tear down…" }).click();
  await expect(page.getByText("1 to delete.")).toBeVisible();
  await confirm(page, "nightly", "Tear down");
  await expect(page.getByText("The teardown is complete")).toBeVisible();
  expect(s3.configuration("vault")).toBeUndefined();
});

test("a secret is shown once, and stays while its page is open", async ({
  page,
  workspace,
}) => {
  const password = "only-for-this-test";
  await workspace.api("POST", "/deployments", {
    name: "orders",
    blueprint: "database-connection",
    connection: "local",
    answers: { host: "db.example.com", password },
  });
  await workspace.goto("/deployments");
  await expect(page.getByText("Database connection, on local")).toBeVisible();
  await link(page, "orders").click();
  await expect(button(page, "Prepare its results Done")).toBeVisible();
  await expect(page.getByText("Check its health")).toBeHidden();
  await button(page, "Show the secrets…").click();
  await button(page, "Show them once").click();
  await expect(page.getByText("Copy or download the secrets")).toBeVisible();

  const opened = page.context().waitForEvent("page");
  await link(page, "local").click();
  await expect(await opened).toHaveURL(/connections\/local$/);
  await (await opened).close();

  await workspace.api("POST", "/deployments/orders/runs", {
    answers: { port: 6543 },
  });
  await expect(page.getByRole("list", { name: "Earlier runs" })).toBeVisible();
  const download = page.waitForEvent("download");
  await button(page, "Download database.yaml").click();
  const file = await (await download).path();
  expect(await readFile(file, "utf8")).toContain(password);

  await button(page, /so hide them/).click();
  await page.locator("summary", { hasText: "database.yaml" }).click();
  const text = page.getByRole("group", { name: "database.yaml" });
  await expect(text).toContainText("6543");
  await expect(text).not.toContainText(password);
  await expect(button(page, "Show the secrets…")).toBeHidden();
});
