import {
  button,
  editable,
  expect,
  expectAccessible,
  field,
  test,
} from "./fixtures";

const signedOut = { storageState: { cookies: [], origins: [] } };

async function takeLink(page) {
  const link = await page.getByRole("group", { name: "link" }).innerText();
  await button(page, "Done").click();
  return link;
}

test("someone joins by a link that works once, and later resets their password", async ({
  page,
  workspace,
  browser,
}) => {
  const email = `new-${workspace.name}@example.com`;
  await workspace.goto("/members");
  await expect(page.getByRole("status", { name: "Connection" })).toHaveText(
    "Live",
  );
  await button(page, "Invite").click();
  await field(page, "E-mail").fill(email);
  await button(page, "Create link").click();
  const link = await takeLink(page);
  const pending = page.getByRole("region", { name: "Pending invitations" });
  await expect(pending).toContainText(email);

  const context = await browser.newContext(signedOut);
  const guest = await context.newPage();
  async function choosePassword(url, password, verb) {
    await guest.goto(url);
    await field(guest, "Password").fill(password);
    await button(guest, verb).click();
    await expect(
      guest.getByRole("link", { name: "website-assets" }),
    ).toBeVisible();
  }
  await choosePassword(
    link,
    "a first long password",
    "Create account and join",
  );
  await expect(page.getByRole("listitem", { name: email })).toContainText(
    "every resource",
  );
  await expect(pending).toBeHidden();
  await expectAccessible(page);
  await guest.goto(link);
  await expect(
    guest.getByText("This invitation no longer works"),
  ).toBeVisible();

  await button(page, "New reset link").click();
  await field(page, "E-mail").fill(email);
  await button(page, "Create link").click();
  await choosePassword(
    await takeLink(page),
    "a second long password",
    "Set password",
  );
  await context.close();
});

test("an open page follows a grant, a new role and removal without a reload", async ({
  page,
  workspace,
  colleague,
}) => {
  const { page: theirs, email } = await colleague("viewer");
  await theirs.goto(`/w/${workspace.name}/resources/website-assets`);
  const readOnly = theirs.getByText(
    "You may view this resource, but not edit it",
  );
  await expect(readOnly).toBeVisible();
  await expect(button(theirs, "Import")).toBeHidden();
  await expect(theirs.getByRole("status", { name: "Connection" })).toHaveText(
    "Live",
  );

  await workspace.goto("/members");
  await expect(page.getByRole("status", { name: "Connection" })).toHaveText(
    "Live",
  );
  const row = page.getByRole("listitem", { name: email });
  const dialog = page.getByRole("dialog");
  await button(row, "Grant").click();
  await field(dialog, "Resource").selectOption("website-assets");
  await button(dialog, "Grant").click();
  await expect(button(theirs, "Import")).toBeVisible();
  await editable(theirs);

  await button(row, "Revoke the grant on website-assets").click();
  await expect(readOnly).toBeVisible();

  await button(row, "Change role").click();
  await dialog.getByRole("radio", { name: /^Editor/ }).check();
  await button(dialog, "Save").click();
  await expect(readOnly).toBeHidden();

  await button(row, "Remove").click();
  await button(dialog, "Remove member").click();
  await expect(
    theirs.getByRole("heading", { name: "There is nothing here" }),
  ).toBeVisible();
});
