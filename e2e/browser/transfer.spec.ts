import { readFile } from "node:fs/promises";
import {
  button,
  expect,
  expectAccessible,
  field,
  reviewAndApply,
  test,
} from "./fixtures";

async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent("main", "dragenter", { dataTransfer });
  await expect(page.getByText("Drop the file to import it")).toBeVisible();
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

test("a dropped file adds to the shares as pending edits, and only once", async ({
  page,
  workspace,
}) => {
  const old = { name: "old", path: "/old", acl: [] };
  await workspace.open("file-storage", { shares: [old] }, "service");
  const dialog = page.getByRole("dialog");
  const text = "/media 10.0.0.0/24(rw,no_root_squash)\n";

  await drop(page, "exports", text);
  await expect(field(dialog, "Warnings")).toContainText("no_root_squash");
  await dialog.getByRole("radio", { name: "Replace" }).check();
  await expect(dialog.getByRole("img", { name: "Remove" })).toBeVisible();
  await expectAccessible(page);
  await dialog.getByRole("radio", { name: "Add to what is there" }).check();
  await button(dialog, "Add to draft").click();
  await expect(page).toHaveURL(/\/shares$/);

  await drop(page, "exports", text);
  await expect(dialog.getByRole("status")).toContainText("changes nothing");
  await drop(page, "clients.csv", "10.1.0.1;read-only\n");
  await field(dialog, "Share for these entries").selectOption("/old");
  await expect(field(dialog, "Changes to the draft")).toContainText(
    "old › Access",
  );
  await button(dialog, "Add to draft").click();

  await reviewAndApply(page);
  expect((await workspace.spec("subject")).shares).toMatchObject([
    { name: "old", acl: [{ target: "10.1.0.1", permission: "ro" }] },
    { path: "/media", acl: [{ target: "10.0.0.0/24", permission: "rw" }] },
  ]);
});

test("pasted text shows its fault, and once imported it can be exported unapplied", async ({
  page,
  workspace,
}) => {
  await workspace.open("bucket", {});
  const dialog = page.getByRole("dialog");
  const rule =
    '"Status": "Enabled", "Prefix": "tmp/", "Expiration": {"Days": 7}';

  await button(page, "Import").click();
  await field(dialog, "Text to import").fill(`[{${rule}\n]`);
  await expect(dialog.getByRole("alert")).toContainText("Line 2, column 1");
  await field(dialog, "Text to import").fill(`[{${rule}}]`);
  await expect(dialog.getByRole("status")).toContainText("1 change");
  await button(dialog, "Add to draft").click();
  await expect(page).toHaveURL(/\/lifecycle$/);

  await button(page, "Export").click();
  await field(dialog, "Format").selectOption("lifecycle-xml");
  await expect(dialog.getByRole("group")).toContainText(
    "<Prefix>tmp/</Prefix>",
  );
  const downloading = page.waitForEvent("download");
  await button(dialog, "Download").click();
  const file = await downloading;
  expect(file.suggestedFilename()).toBe("subject.lifecycle.xml");
  expect(await readFile(await file.path(), "utf8")).toContain("<Days>7</Days>");
  expect(await workspace.spec("subject")).toEqual({});
});
