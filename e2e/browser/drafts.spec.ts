import { ADMIN } from "../production-server";
import {
  button,
  editable,
  expect,
  field,
  reviewAndApply,
  test,
  openTab,
} from "./fixtures";

const saved = (page) => expect(page.getByText("Draft saved")).toBeVisible();

test.beforeEach(({ workspace }) =>
  workspace.open("file-storage", { name: "nfs", size_gib: 250 }, "service"),
);

test("a draft survives a reload, half-typed values too, until it is discarded", async ({
  page,
  workspace,
}) => {
  await field(page, "Size").fill("1,0");
  await saved(page);
  await workspace.goto();
  await expect(page.getByText("Draft", { exact: true })).toBeVisible();
  await page.goBack();
  await expect(field(page, "Size")).toHaveValue("1,0");

  await button(page, "Discard").click();
  await button(page, "Discard draft").click();
  await expect(field(page, "Size")).toHaveValue("250");
  await page.reload();
  await expect(field(page, "Size")).toHaveValue("250");
});

test("going back shows the list as it is now", async ({ page, workspace }) => {
  await workspace.goto();
  await expect(page.getByRole("status", { name: "Connection" })).toHaveText(
    "Live",
  );
  await page.getByRole("link", { name: "team-shares" }).click();
  await button(page, "Add share").click();
  await saved(page);
  await page.goBack();
  await expect(page.getByText("Draft", { exact: true })).toBeVisible();
});

test("edits that never reached the server survive a reload", async ({
  page,
  workspace,
}) => {
  await page.route("**/draft/edits", (route) => route.abort());
  await field(page, "Size").fill("700");
  await expect(
    page.getByText("Your edits are kept in this browser."),
  ).toBeVisible();

  await page.goto("about:blank");
  await page.unrouteAll();
  await workspace.goto("/resources/subject/service");
  await expect(field(page, "Size")).toHaveValue("700");
  await reviewAndApply(page);
  expect((await workspace.spec("subject")).size_gib).toBe(700);
});

test("a lapsed login loses nothing", async ({ page, context, workspace }) => {
  await context.clearCookies();
  await field(page, "Size").fill("800");
  const opening = context.waitForEvent("page");
  await page.getByRole("link", { name: "Sign in again" }).click();
  const tab = await opening;
  await field(tab, "E-mail").fill(ADMIN.email);
  await field(tab, "Password").fill(ADMIN.password);
  await button(tab, "Sign in").click();

  await saved(page);
  await reviewAndApply(page);
  expect((await workspace.spec("subject")).size_gib).toBe(800);
});

test("an edit in one tab outlives an apply from another", async ({
  page,
  context,
  workspace,
}) => {
  const other = await context.newPage();
  await other.goto(page.url());
  await editable(other);
  await other.route("**/draft/edits", (route) => route.abort());
  await field(other, "Service name").fill("renamed");

  await field(page, "Size").fill("900");
  await reviewAndApply(page);
  await other.unrouteAll();

  await expect(field(other, "Size")).toHaveValue("900");
  await expect(field(other, "Service name")).toHaveValue("renamed");
  await reviewAndApply(other);
  expect(await workspace.spec("subject")).toEqual({
    name: "renamed",
    size_gib: 900,
  });
});

test("an origin that is still being typed survives going back and reloading", async ({
  page,
  workspace,
}) => {
  await workspace.goto("/resources/website-assets/lifecycle");
  await editable(page);
  await openTab(page, "CORS");
  await button(page, "Add CORS rule").click();
  await field(page, "Allowed origins").fill("https://a.test");
  await page.goBack();
  const pending = page.getByRole("region", { name: "Pending changes" });
  await expect(pending).toContainText("https://a.test");

  await openTab(page, "CORS");
  await button(page, "Add CORS rule").click();
  await field(page, "Allowed origins").last().fill("https://b.test");
  await page.reload();
  await expect(pending).toContainText("https://b.test");
});
