import { startFakeUpcloud } from "../fakes/upcloud";
import { startS3Endpoint } from "../fakes/upcloud/object-storage/s3-endpoint";
import {
  button,
  editable,
  expect,
  expectAccessible,
  field,
  openTab,
  reviewAndApply,
  test,
} from "./fixtures";

let fake, s3;
test.beforeEach(async () => void (fake = await startFakeUpcloud()));
test.afterEach(() => Promise.all([fake.close(), s3?.close()]));

test("object storage on UpCloud is created, connected as S3 and given a new key", async ({
  page,
  workspace,
}) => {
  const dialog = page.getByRole("dialog");
  async function choose(label, option) {
    await page.getByRole("combobox", { name: label, exact: true }).click();
    await page
      .getByRole("listbox")
      .getByRole("option", { name: option })
      .click();
  }
  async function addPreset(opener, preset) {
    await button(page, opener).click();
    await page.getByRole("menuitem", { name: preset }).click();
  }

  await test.step("create a service", async () => {
    await workspace.api("POST", "/connections", {
      name: "upcloud",
      provider: "upcloud",
      settings: fake.settings,
    });
    await workspace.goto("/new?connection=upcloud");
    await editable(page);
    await page.getByRole("radio", { name: /^Object storage/ }).check();
    await page.getByText("Create a new one").click();
    await field(page, "Name").fill("shop");
    await button(page, "Add resource").click();
    await choose("Region", "europe-1");
    await button(page, "Create").click();
    await page.waitForURL(/resources\/shop/);
  });

  await test.step("add a bucket, a policy, a user and public access", async () => {
    await button(page, "Add bucket").click();
    await page.keyboard.type("shop-assets");
    await openTab(page, /^Policies/);
    await addPreset(/preset/i, "One bucket, read and write");
    await field(page, "Name").fill("assets");
    await choose(/^Bucket/, "shop-assets");
    await openTab(page, "Users");
    await button(page, "Add user").click();
    await field(page, "Username").fill("app");
    await button(page, "Add policy").click();
    await choose(/^Policy/, /^assets/);
    await openTab(page, "Networks");
    await addPreset(/preset/i, "Public access");
    await reviewAndApply(page);
  });

  const storage = fake.objectStorage;
  const service = storage.service("shop");
  const [user] = service.users;
  expect(user).toMatchObject({ username: "app", policies: ["assets"] });
  s3 = await startS3Endpoint(service);

  await test.step("connect as S3, and adopt the bucket", async () => {
    // As the user's policy has it: one bucket, and no list of them.
    s3.options.deniesListing = true;
    await openTab(page, "Connect");
    await button(page, "Connect as S3").click();
    await button(dialog, "Add connection").click();
    await button(dialog, "Adopt shop-assets").click();
    await expect(dialog.getByRole("link", { name: /Adopted/ })).toBeVisible();
    await button(dialog, "Close").click();
  });

  await test.step("create a key, and rotate to it", async () => {
    const oldKey = user.access_keys[0].access_key_id;
    await openTab(page, "Access keys");
    await button(page, "Rotate").click();
    await button(page, "Create the new key").click();
    await button(dialog, "Create key").click();
    await button(dialog, "Switch it to the new key").click();
    await expect(dialog).toContainText("shop-s3 now uses the new key");
    const { access_key_id, secret_access_key } = user.access_keys[1];
    await dialog.getByText("Client configuration").click();
    await expect(field(dialog, "~/.aws/credentials")).toContainText(
      secret_access_key,
    );
    await button(dialog, "Done").click();

    await page.reload();
    await button(page, "Deactivate the old key").click();
    await button(dialog, "Deactivate").click();
    await button(page, "Delete the old key").click();
    await dialog.getByLabel(/to confirm/).fill(oldKey);
    await button(dialog, "Delete").click();
    await expect(dialog).toBeHidden();
    expect(user.access_keys).toMatchObject([{ access_key_id }]);
    const result = await workspace.api("POST", "/connections/shop-s3/test", {});
    expect(result.ok).toBe(true);
  });

  await test.step("see usage", async () => {
    service.hours = [3, 2, 1].map((daysAgo) => ({
      start_at: new Date(Date.now() - daysAgo * 86_400_000).toISOString(),
      bytes_total: (4 - daysAgo) * 1024 ** 3,
    }));
    await openTab(page, "Usage");
    await expect(
      page.getByRole("img", { name: "Storage went from 1 GiB to 3 GiB" }),
    ).toBeVisible();
    await page.getByText("The charts as a table").click();
    await expect(field(page, "Usage over time")).toContainText("2 GiB");
    await expectAccessible(page);
  });

  await test.step("draft another version of the policy", async () => {
    const Statement = [{ Effect: "Deny", Action: ["s3:*"], Resource: ["*"] }];
    const document = { Version: "2012-10-17", Statement };
    storage.addVersion(service.policies[0], document, false);
    await openTab(page, "Policy versions");
    await button(field(page, "Version v2"), "Use this version").click();
    await reviewAndApply(page);
    expect((await workspace.spec("shop")).policies).toMatchObject([
      { document },
    ]);
  });
});
