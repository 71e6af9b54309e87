import { readFile } from "node:fs/promises";
import { VALUES, VALUES_SCHEMA } from "../values-file";
import { button, expect, expectAccessible, field, test } from "./fixtures";

const choose = (page, text) =>
  page.locator("input[type=file]").setInputFiles({
    name: "values.yaml",
    mimeType: "text/yaml",
    buffer: Buffer.from(text),
  });

async function pick(page, item) {
  await button(page, "File").click();
  await page.getByRole("menuitem", { name: item, exact: true }).click();
}

async function download(page, item) {
  const saved = page.waitForEvent("download");
  await pick(page, item);
  expect((await saved).suggestedFilename()).toBe("shop.yaml");
  return readFile(await (await saved).path(), "utf8");
}

async function apply(page) {
  await button(page, "Apply").click();
  await page.getByRole("link", { name: "Done" }).click();
}

test("an uploaded file comes back with only the edited value changed", async ({
  page,
  workspace,
}) => {
  const text = `\ufeff${VALUES.replaceAll("\n", "\r\n")}`;
  const edited = text.replace("replicaCount: 2", "replicaCount: 3");
  const diff = field(page, "Changes to the file");
  await workspace.api("PUT", "/forms/values", { schema: VALUES_SCHEMA });

  await workspace.goto("/new");
  await field(page, "Kind").click();
  await page.getByRole("option", { name: "Chart values" }).click();
  await field(page, "Name").fill("shop");
  await page.getByRole("switch", { name: "Start from a file" }).check();
  await button(page, "Add resource").click();
  await choose(page, text.replace("replicaCount: 2", "replicaCount: 0"));
  await button(page, "Create").click();
  await expect(page.getByText("Line 2: Enter at least 1.")).toBeVisible();
  await button(page, "Use another file").click();
  await choose(page, text);
  await button(page, "Create").click();

  await field(page, "Replicas").fill("3");
  await expect(page.getByText("1 pending change")).toBeVisible();
  expect(await download(page, "Download with the draft's edits")).toBe(edited);
  await button(page, "Review").click();
  await expect(diff.getByRole("deletion")).toHaveText(
    "replicaCount: 2 # one per zone",
  );
  await expect(diff.getByRole("insertion")).toHaveText(
    "replicaCount: 3 # one per zone",
  );
  await expectAccessible(page);
  await apply(page);
  expect(await download(page, "Download")).toBe(edited);

  const reworded = edited.replace("Pinned", "Held");
  await pick(page, "Upload a new version…");
  await choose(page, reworded);
  await expect(diff.getByRole("insertion")).toContainText("# Held until");
  await apply(page);
  expect(await download(page, "Download")).toBe(reworded);
});
