import {
  apply,
  button,
  expect,
  expectAccessible,
  field,
  openTab,
  test,
} from "./fixtures";

test("drift shows on opening and on the home page, and is reverted or accepted", async ({
  page,
  workspace,
  s3,
}) => {
  await workspace.open("bucket", { tags: { team: "web" } }, "settings", "s3");
  s3.edit("subject", { tags: { team: "theirs" } });
  await page.reload();
  await expect(page.getByText("Changed outside Formwork")).toBeVisible();

  await workspace.goto();
  await page.getByRole("link", { name: "Drifted 1" }).click();
  await expect(
    page.getByRole("list", { name: "Resources" }).getByRole("link"),
  ).toHaveText(["subject"]);
  await expectAccessible(page);
  await page.getByRole("link", { name: "subject" }).click();
  await page.getByRole("link", { name: "Revert…" }).click();
  await apply(page);
  expect(s3.configuration("subject").tags).toEqual({ team: "web" });

  await openTab(page, "Settings");
  await expect(field(page, "Value, tag 1")).toHaveValue("web");
  s3.edit("subject", { tags: { team: "kept" } });
  await button(page, "Resource actions").click();
  await page.getByRole("menuitem", { name: "Check for drift" }).click();
  await page.getByRole("link", { name: "Accept…" }).click();
  await apply(page);
  await openTab(page, "Settings");
  await expect(field(page, "Value, tag 1")).toHaveValue("kept");
  await expect(
    page.getByText("Changed outside Formwork", { exact: true }),
  ).toBeHidden();
});
