import {
  button,
  expect,
  expectAccessible,
  field,
  review,
  test,
} from "./fixtures";

const PAGES = [
  "",
  "/new",
  "/changes",
  "/connections",
  "/connections/local",
  "/settings",
  "/account",
];

for (const [size, width] of [
  ["wide", 1440],
  ["narrow", 390],
]) {
  test.describe(`on a ${size} screen`, () => {
    test.use({ viewport: { width, height: 900 } });

    test("the workspace's pages are accessible", async ({
      page,
      workspace,
    }) => {
      for (const path of PAGES) {
        await workspace.goto(path);
        await expectAccessible(page);
      }
    });

    test("the editors, the review and the history are accessible", async ({
      page,
      workspace,
    }) => {
      for (const path of [
        "team-shares/shares",
        "website-assets/lifecycle",
        "website-assets/cors",
      ]) {
        await workspace.goto(`/resources/${path}`);
        await page
          .getByRole("listitem")
          .getByRole("button", { expanded: false })
          .first()
          .click();
        await expectAccessible(page);
      }
      await field(page, "Allowed origins").fill("https://Example.org/");
      await field(page, "Allowed origins").press("Enter");
      await expect(page.getByText("1 pending change")).toBeVisible();
      await expectAccessible(page);
      await review(page);
      await page.getByText("The same with curl").click();
      await expectAccessible(page);
      for (const path of ["permissions", "history"]) {
        await workspace.goto(`/resources/website-assets/${path}`);
        await expectAccessible(page);
      }
    });
  });
}

test("a change can be made by keyboard alone", async ({ page, workspace }) => {
  async function tabTo(control) {
    await expect(control).toBeEnabled();
    for (let presses = 0; presses < 60; presses++) {
      if (
        await control.evaluate((element) => element === document.activeElement)
      )
        break;
      await page.keyboard.press("Tab");
    }
    await expect(control).toBeFocused();
  }
  await workspace.goto("/settings");
  await expect(button(page, "Save")).toBeEnabled();
  await page.keyboard.press("Control+k");
  await expect(page.getByRole("combobox")).toBeFocused();
  await page.keyboard.type("team-sh");
  await expect(page.getByRole("option", { selected: true })).toContainText(
    "team-shares",
  );
  await page.keyboard.press("Enter");

  await tabTo(button(page, "Add share"));
  await page.keyboard.press("Enter");
  await expect(field(page, "Name")).toBeFocused();
  await page.keyboard.type("docs");
  await page.keyboard.press("Tab");
  await page.keyboard.type("/docs");
  for (const name of ["Review", "Apply"]) {
    await tabTo(button(page, name));
    await page.keyboard.press("Enter");
  }
  await expect(page.getByText("Applied as revision 2")).toBeVisible();
  expect((await workspace.spec("team-shares")).shares.at(-1)).toEqual({
    name: "docs",
    path: "/docs",
    acl: [],
  });
});

test("pages need a login, and hide what does not exist", async ({
  page,
  context,
  workspace,
}) => {
  const response = await page.goto("/w/no-such-team");
  expect(response.status()).toBe(404);
  expect(response.headers()["content-security-policy"]).toMatch(
    /script-src 'self' 'nonce-/,
  );
  expect((await workspace.goto("/resources/nothing")).status()).toBe(404);

  await context.clearCookies();
  await workspace.goto("/resources/team-shares");
  await expect(page).toHaveURL(/sign-in\?next=/);
});
