import { mkdir, readFile, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { button, expect, expectAccessible, field, test } from "./fixtures";

test("an editor writes a blueprint of their own, and an owner imports it for the team", async ({
  page,
  server,
  workspace,
  colleague,
}) => {
  const { page: editor } = await colleague("editor");
  await editor.goto(
    `/w/${workspace.name}/extensions/built-in/blueprint/backups`,
  );
  await expect(field(editor, "Source")).not.toBeEditable();
  await expect(button(editor, "Copy to the workspace…")).toHaveCount(0);
  await expect(async () => {
    await button(editor, "Copy to my own…").click({ timeout: 1000 });
    await expect(editor.getByRole("dialog")).toBeVisible({ timeout: 1000 });
  }).toPass();
  await button(editor, "Copy").click();

  const source = field(editor, "Source");
  await expect(source).toBeEditable();
  await expect(editor.getByText("Shadows the built-in one.")).toBeVisible();
  const text = await source.inputValue();
  await source.fill(`colour: blue\n${text}`);
  await expect(editor.getByRole("list", { name: "Problems" })).toContainText(
    "blueprint.yaml:1",
  );
  await expect(button(editor, "Save")).toBeDisabled();
  await source.fill(text.replace(/^title: .*/m, "title: Our backups"));
  await button(editor, "Save").click();
  await expect(
    editor.getByRole("heading", { name: "Our backups" }),
  ).toBeVisible();
  const download = editor.waitForEvent("download");
  await button(editor, "Export").click();
  const buffer = await readFile(await (await download).path());

  const folder = path.join(server.dataDir, "extensions", "templates");
  await mkdir(folder, { recursive: true });
  await writeFile(path.join(folder, "motd.tera"), "Hello\n{% if %}");
  await workspace.goto("/extensions");
  await expect(page.getByRole("list", { name: "Templates" })).toContainText(
    /motd\.tera:2.*Nothing is used in its place/,
  );
  await expect(page.getByText("Our backups")).toHaveCount(0);
  await expectAccessible(page);
  await rm(folder, { recursive: true });

  await button(page, "Import…").click();
  await field(page, "Package").setInputFiles({
    name: "backups.json",
    mimeType: "application/json",
    buffer,
  });
  await expect(page.getByRole("list", { name: "What happens" })).toContainText(
    /Blueprint backups\s*Add/,
  );
  await button(page, "Import").click();
  await expect(
    page.getByRole("listitem").filter({ hasText: "Our backups" }),
  ).toContainText("Workspace");
});
