import { startFakeNine } from "../fakes/nine";
import {
  apply,
  button,
  editable,
  expect,
  expectAccessible,
  field,
  openTab,
  review,
  test as base,
} from "./fixtures";

const test = base.extend({
  async nine({ workspace }, use) {
    const nine = await startFakeNine({ readsUntilReady: 0 });
    const { settings } = nine;
    await workspace.api("POST", "/connections", {
      name: "nine",
      provider: "nine",
      settings,
    });
    await use(nine);
    await nine.close();
  },
});

test("a bucket's edit survives a 409, and its user's keys are revealed and reset", async ({
  page,
  workspace,
  nine,
}) => {
  const location = "nine-cz42";
  const user = { name: "app", kind: "nine-bucket-user", connection: "nine" };
  await workspace.api("POST", "/resources", { ...user, spec: { location } });
  await workspace.open("nine-bucket", { location }, "lifecycle", "nine");

  await button(page, "Add lifecycle policy").click();
  await page.getByLabel(/^Delete after/).fill("30");
  await expect(field(page, "All objects")).not.toBeChecked();
  await page
    .getByRole("textbox", { name: "Objects with a prefix" })
    .fill("logs/");
  await expectAccessible(page);

  await openTab(page, "Permissions");
  await button(page, "Add role").click();
  await button(page, "Add bucket user").click();
  await page.getByRole("combobox", { name: /^Name/ }).click();
  await page.getByRole("option", { name: /^app/ }).click();

  await openTab(page, "nctl");
  await field(page, "Flags").fill("--cors origin=https://a.test");
  await expect(page.getByText(/has the unknown key/)).toBeVisible();
  await field(page, "Flags").fill(
    "--cors origins=https://a.test --custom-hostnames img.a.test",
  );
  await button(page, "Add to draft").click();

  await review(page);
  await expect(
    page.getByText(/permanently deletes logs\/ after 30 days/),
  ).toBeVisible();
  const theirs = { prefix: "tmp/", expireAfterDays: 1, isLive: true };
  nine.before({ method: "PATCH" }, () =>
    nine.edit("buckets", "subject", { lifecyclePolicies: [theirs] }),
  );
  await apply(page, { confirm: "subject" });

  const patches = nine.requests.filter(({ method }) => method === "PATCH");
  expect(patches.map(({ status }) => status)).toEqual([409, 200]);
  expect(nine.forProvider("buckets", "subject")).toMatchObject({
    cors: { origins: ["https://a.test"] },
    permissions: [{ role: "reader", userRefs: [{ name: "app" }] }],
    lifecyclePolicies: expect.arrayContaining([
      theirs,
      { prefix: "logs/", expireAfterDays: 30, isLive: true },
    ]),
  });
  await openTab(page, "Status");
  await expect(
    page.getByRole("row", { name: /img.a.test Not verified/ }),
  ).toBeVisible();

  await workspace.goto("/resources/app/settings");
  await editable(page);
  await openTab(page, "Keys");
  const secret = field(page, "Secret access key");
  await button(page, "Reveal keys").click();
  await expect(secret).toBeVisible();
  const old = nine.secret("bucketuser-app").s3_secret_key;
  await expect(secret).toHaveText(old);

  await button(page, "Reset keys…").click();
  await page.getByLabel(/to confirm/).fill("app");
  await button(page, "Reset keys").click();
  await button(page, "Reveal keys").click();
  await expect(secret).toBeVisible();
  await expect(secret).not.toHaveText(old);
});
