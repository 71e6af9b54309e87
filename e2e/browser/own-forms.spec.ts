import { EXAMPLES } from "@/forms/custom/sources/examples";
import {
  button,
  editable,
  expect,
  expectAccessible,
  field,
  reviewAndApply,
  test,
} from "./fixtures";

test("an owner adds a form from files, and a new version keeps what is being typed", async ({
  page,
  workspace,
}) => {
  const { files } = EXAMPLES.typedialog;
  const uploads = Object.entries(files).map(([name, text]) => ({
    name: name.replace("parts/", ""),
    mimeType: "text/plain",
    buffer: Buffer.from(text.replace('"confirm"', '"slider"')),
  }));
  await workspace.goto("/forms");
  await page.getByRole("link", { name: "Add form" }).click();
  await field(page, "Name").fill("share");
  await page.getByLabel(/^Source of/).fill("password: c4nary");
  await expect(page.getByText("this tab does not keep it")).toBeVisible();
  const stored = await page.evaluate(() => JSON.stringify(sessionStorage));
  expect(stored).not.toContain("c4nary");
  await page.getByLabel(/^Source of/).clear();
  await page.locator("input[type=file]").setInputFiles(uploads);
  await button(page, "client.toml").click();
  await page.reload();

  await button(page, /form.toml:14:1.*There is no type/).click();
  const source = field(page, "Source of form.toml");
  await expect(source).toBeFocused();
  await page.keyboard.press("Shift+End");
  await page.keyboard.insertText('type = "confirm"');
  await field(page, "Path").fill("/tried");
  await expect(field(page, "Resulting document")).toContainText(
    '"path": "/tried"',
  );
  await expectAccessible(page);
  await button(page, "Add form").click();

  await page.getByRole("link", { name: "Create a resource" }).click();
  await editable(page);
  await field(page, "Name").fill("projects");
  await button(page, "Add resource").click();
  await field(page, "Path").fill("/srv");
  await button(page, "Create").click();
  await expect(page.getByRole("heading", { name: "projects" })).toBeVisible();
  await editable(page);

  // This edit is still on its way when the form changes under it.
  await page.route("**/draft/edits", (route) => route.abort());
  await field(page, "Path").fill("/srv/projects");
  const renamed = files["form.toml"].replace('"Path"', '"Folder"');
  await workspace.api("PUT", "/forms/share", {
    files: { ...files, "form.toml": renamed },
  });
  await page.unroute("**/draft/edits");
  await expect(field(page, "Folder")).toHaveValue("/srv/projects");
  await expect(field(page, "Folder")).toBeFocused();
  await reviewAndApply(page);
  expect(await workspace.spec("projects")).toMatchObject({
    path: "/srv/projects",
  });

  await workspace.goto("/forms/share");
  await page.getByText("What it changed").click();
  await expect(
    field(page, "Changes to form.toml").getByRole("insertion"),
  ).toHaveText('prompt = "Folder"');
  await button(page, "Restore version 1").click();
  await expect(page.getByText("share · version 3 · 1 resource")).toBeVisible();
});
