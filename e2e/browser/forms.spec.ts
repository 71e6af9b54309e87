import { largeFileStorage } from "../large-spec";
import {
  button,
  expect,
  field,
  openTab,
  paste,
  review,
  reviewAndApply,
  test,
} from "./fixtures";

const cors = (ID, more = {}) => ({
  ID,
  AllowedOrigins: [`https://${ID}.test`],
  AllowedMethods: ["GET"],
  ...more,
});
const expiry = {
  ID: "logs",
  Status: "Enabled",
  Filter: { Prefix: "logs/" },
  Expiration: { Days: 30 },
};
const row = (page, text) =>
  page.getByRole("list").getByRole("button", { name: text });

async function rowAction(page, name, action) {
  await button(page, `Actions for ${name}`).click();
  await page.getByRole("menuitem", { name: action }).click();
}

test("opening every part of a form changes nothing, and unknown fields survive an edit", async ({
  page,
  workspace,
}) => {
  const spec = {
    cors: [cors("a", { Vendor: { x: 1 } })],
    lifecycle: [
      { ID: "old", Status: "Enabled", Prefix: "old/", Expiration: { Days: 9 } },
    ],
    extra: ["kept"],
  };
  await workspace.open("bucket", spec, "lifecycle");
  await row(page, /Delete old/).click();
  await expect(field(page, "Prefix")).toHaveValue("old/");
  for (const tab of ["Permissions", "Settings", "CORS"])
    await openTab(page, tab);
  await row(page, /a\.test/).click();
  await expect(button(page, "Review")).toBeDisabled();

  await field(page, "Preflight cache time").fill("0");
  await reviewAndApply(page);
  const edited = cors("a", { Vendor: { x: 1 }, MaxAgeSeconds: 0 });
  expect(await workspace.spec("subject")).toEqual({ ...spec, cors: [edited] });
});

test("a number stays as typed, and its error waits until the field is left", async ({
  page,
  workspace,
}) => {
  await workspace.open("bucket", { cors: [cors("a", { MaxAgeSeconds: 5 })] });
  await row(page, /a\.test/).click();
  const input = field(page, "Preflight cache time");
  for (const text of ["2.0", "-", "1e3", "1,000"]) {
    await input.clear();
    await input.pressSequentially(text);
    await expect(input).toHaveValue(text);
    await expect(input).not.toHaveAttribute("aria-invalid");
  }
  await input.blur();
  await expect(input).toHaveAccessibleDescription(/without separators/);
  await input.fill("1000");
  await expect(input).not.toHaveAttribute("aria-invalid");

  await input.clear();
  await reviewAndApply(page);
  expect(await workspace.spec("subject")).toEqual({ cors: [cors("a")] });
});

test("a variant keeps each branch's values, and submits only the chosen one", async ({
  page,
  workspace,
}) => {
  await workspace.open("bucket", { lifecycle: [expiry] }, "lifecycle");
  await row(page, /Delete logs/).click();
  await field(page, "After").clear();
  await expect(field(page, "After a number of days")).toBeChecked();
  await field(page, "After").fill("45");
  await field(page, "On a date").check();
  await field(page, "On").fill("2031-02-03");
  await field(page, "After a number of days").check();
  await expect(field(page, "After")).toHaveValue("45");
  await field(page, "On a date").check();
  await button(page, "Abort unfinished uploads").click();
  await expect(field(page, "After")).toBeFocused();

  await reviewAndApply(page, { confirm: "subject" });
  const Expiration = { Date: "2031-02-03T00:00:00.000Z" };
  expect((await workspace.spec("subject")).lifecycle).toEqual([
    { ...expiry, Expiration },
  ]);
});

test("an edit follows its row through a reorder, a removal and an undo", async ({
  page,
  workspace,
}) => {
  await workspace.open("bucket", {
    cors: ["a", "b", "c"].map((id) => cors(id)),
  });
  await row(page, /c\.test/).click();
  await rowAction(page, "CORS rule 3", "Move up");
  await rowAction(page, "CORS rule 1", "Remove");
  await field(page, "Preflight cache time").fill("7");
  await button(page, "Undo").click();
  await reviewAndApply(page);
  expect((await workspace.spec("subject")).cors).toEqual([
    cors("a"),
    cors("c", { MaxAgeSeconds: 7 }),
    cors("b"),
  ]);
});

test("a preset opens ready to edit, pasted origins split, and a fix is one click", async ({
  page,
  workspace,
}) => {
  await workspace.open("bucket", {});
  await button(page, "Start from a preset").click();
  await page.getByRole("menuitem", { name: /Read from my site/ }).click();
  await expect(field(page, "Allowed origins")).toBeFocused();
  await paste(
    field(page, "Allowed origins"),
    "https://a.test,\r\nhttps://B.test/",
  );
  await button(page, "Use https://b.test").first().click();
  await reviewAndApply(page);
  expect((await workspace.spec("subject")).cors[0].AllowedOrigins).toEqual([
    "https://a.test",
    "https://b.test",
  ]);
});

test("keys with dots, slashes, brackets or special names are plain data", async ({
  page,
  workspace,
}) => {
  await workspace.open("bucket", {}, "settings");
  const keys = ["a.b", "c/d", "__proto__", "constructor"];
  for (const [index, key] of keys.entries()) {
    await button(page, "Add tag").click();
    await field(page, `Key, tag ${index + 1}`).fill(key);
    await field(page, `Value, tag ${index + 1}`).fill(`v${index}`);
  }
  await reviewAndApply(page);
  expect(Object.entries((await workspace.spec("subject")).tags)).toEqual(
    keys.map((key, index) => [key, `v${index}`]),
  );
});

test("Review leads to the first error, on whichever tab it is", async ({
  page,
  workspace,
}) => {
  await workspace.open("bucket", { lifecycle: [expiry] }, "lifecycle");
  await row(page, /Delete logs/).click();
  await field(page, "After").fill("0");
  await openTab(page, "CORS");
  await expect(
    page.getByRole("link", { name: "Lifecycle 1 error" }),
  ).toBeVisible();
  await button(page, "Review").click();
  await expect(page).toHaveURL(/lifecycle$/);
  await expect(field(page, "After")).toBeFocused();
});

test("deleting all objects is an explicit choice, confirmed by name", async ({
  page,
  workspace,
}) => {
  await workspace.open("bucket", { lifecycle: [expiry] }, "lifecycle");
  await row(page, /Delete logs/).click();
  await field(page, "Prefix").clear();
  await button(page, "Review").click();
  await expect(page.getByText("Fix 1 error to review")).toBeVisible();

  await field(page, "All objects").check();
  await review(page);
  await expect(page.getByText(/deletes all objects/i)).toBeVisible();
  await expect(button(page, "Apply")).toBeDisabled();
});

test("the permissions grid and the policy JSON edit one policy", async ({
  page,
  workspace,
}) => {
  await workspace.open("bucket", {}, "permissions");
  const json = field(page, "Policy JSON");
  await field(page, "Public read").click();
  await expect(json).toHaveValue(/s3:GetObject/);

  const text = await json.inputValue();
  await json.fill(text.slice(0, -1));
  await json.blur();
  await expect(json).toHaveAccessibleDescription(/not valid JSON.*line \d+/);
  await expect(field(page, "Public read")).toBeDisabled();
  await json.fill(text.replace("s3:GetObject", "s3:GetObjectTagging"));
  await expect(field(page, "Public read")).not.toBeChecked();
});

test("pasted clients become rows, paths are locked, and size only grows", async ({
  page,
  workspace,
}) => {
  const shares = [{ name: "media", path: "/media", acl: [] }];
  await workspace.open("file-storage", { size_gib: 500, shares }, "service");
  await field(page, "Size").fill("300");
  await field(page, "Size").blur();
  await button(page, "Keep 500 GiB").first().click();
  await expect(field(page, "Size")).toHaveValue("500");

  await openTab(page, "Shares");
  await row(page, /^media/).click();
  await expect(field(page, "Path")).not.toBeEditable();
  await button(page, "Add ACL entry").click();
  await paste(
    field(page, "Client, ACL entry 1"),
    "10.0.0.1\n10.0.1.0/24, 10.0.0.3",
  );
  await reviewAndApply(page);
  const [{ acl }] = (await workspace.spec("subject")).shares;
  expect(acl.map(({ target }) => target)).toEqual([
    "10.0.0.1",
    "10.0.1.0/24",
    "10.0.0.3",
  ]);
});

test("the largest service mounts little, sends only edits, and applies", async ({
  page,
  workspace,
}) => {
  const spec = largeFileStorage(255, 50);
  await workspace.open("file-storage", spec);
  const sizes = [];
  page.on("request", (request) =>
    sizes.push(request.postDataBuffer()?.length ?? 0),
  );

  await expect(button(page, "Add share")).toBeDisabled();
  await page.mouse.wheel(0, 20_000);
  await row(page, /^share-254 /).click();
  await field(page, "Search access").fill("client-49");
  await field(page, "Client, ACL entry 50").fill("10.9.9");
  expect(
    await page.locator("main :is(input, select, button)").count(),
  ).toBeLessThan(200);

  await openTab(page, "Service");
  await button(page, "Review").click();
  await expect(field(page, "Client, ACL entry 50")).toBeFocused();
  await expect(field(page, "Client, ACL entry 50")).toBeInViewport();
  await field(page, "Client, ACL entry 50").fill("192.0.2.9");
  await reviewAndApply(page);

  expect(Math.max(...sizes)).toBeLessThan(2_000);
  spec.shares[254].acl[49].target = "192.0.2.9";
  expect(await workspace.spec("subject")).toEqual(spec);
});
