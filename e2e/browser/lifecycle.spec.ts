import {
  apply,
  button,
  expect,
  expectAccessible,
  field,
  openTab,
  review,
  test,
} from "./fixtures";

const expiry = (ID, Filter, Days) => ({
  ID,
  Status: "Enabled",
  Filter,
  Expiration: { Days },
});

test("a rule that is overruled shows in the timeline, the tester and the checks", async ({
  page,
  workspace,
}) => {
  const lifecycle = [
    expiry("audit", { Prefix: "audit/" }, 400),
    expiry("all", {}, 20),
  ];
  await workspace.open("bucket", { lifecycle }, "lifecycle");
  const region = (name) => page.getByRole("region", { name, exact: true });
  const tester = region("Try it out");

  await expect(region("Timeline")).toContainText(
    "Day 400: deleted (never reached)",
  );
  await field(tester, "Written (UTC)").fill("2026-03-03");
  await expect(tester).toContainText("Expires on 24 Mar 2026");
  await expectAccessible(page);

  await openTab(page, "Settings");
  await openTab(page, "Lifecycle");
  await button(region("Checks"), /Make rule all delete after 400 days/).click();
  await expect(tester).toContainText("Expires on 8 Apr 2027");

  await button(region("Timeline"), "Open all").click();
  await expect(page.getByLabel(/^ID/)).toBeFocused();
  await expect(page.getByLabel(/^ID/)).toHaveValue("all");
});

test("the review counts what a change deletes, and a failed count does not block", async ({
  page,
  workspace,
  s3,
}) => {
  await workspace.open(
    "bucket",
    { lifecycle: [expiry("logs", { Prefix: "logs/" }, 400)] },
    "lifecycle",
    "s3",
  );
  const lastModified = new Date(Date.now() - 50 * 86_400_000);
  s3.addObjects(
    "subject",
    Array.from({ length: 260 }, (_, i) => ({
      key: `logs/${i}`,
      size: 1024,
      lastModified,
    })),
  );
  Object.assign(s3.options, { pageSize: 1, deniesObjects: "listings" });

  await button(page, "Open logs").first().click();
  await page.getByRole("textbox", { name: /^After/ }).fill("30");
  await review(page);
  const impact = page.getByRole("region", { name: "Objects already stored" });
  await expect(impact).toContainText("s3:ListBucket");
  await expect(page.getByLabel(/to confirm/)).toBeEditable();

  s3.options.deniesObjects = undefined;
  await button(impact, "Try again").click();
  await expect(impact).toContainText("Partial: checked the first 250", {
    timeout: 30_000,
  });
  await button(impact, "Keep counting").click();
  await expect(impact).toContainText(
    "260 objects (260 KiB): due for deletion at once",
  );
  await apply(page, { confirm: "subject" });
});
