import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { startFlagpole } from "../fakes/flagpole";
import { ADMIN_SETTINGS, startProductionServer } from "../production-server";
import { GUIDE_FILES, writeFiles } from "../provider-guide";
import {
  button,
  editable,
  expect,
  field,
  reviewAndApply,
  test as base,
} from "./fixtures";

/** Modules are loaded at the start, so this needs a server of its own. */
const test = base.extend({
  server: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern.
    async ({}, use) => {
      const folder = await mkdtemp(path.join(tmpdir(), "formwork-modules-"));
      await writeFiles(folder, { ...GUIDE_FILES, "providers/old.mjs": "{" });
      const server = await startProductionServer({
        ...ADMIN_SETTINGS,
        FORMWORK_EXTENSIONS_DIR: folder,
      });
      await use(server);
      await server.stop();
      await rm(folder, { recursive: true });
    },
    { scope: "worker" },
  ],
});

test("a provider from the extensions folder is connected, and its resource edited", async ({
  page,
  workspace,
}) => {
  const fake = await startFlagpole();
  try {
    fake.apps.set("shop", { owner: "web" });
    await workspace.goto("/connect");
    await editable(page);
    await expect(async () => {
      await page.getByRole("radio", { name: "Flagpole" }).check();
      await expect(page.getByText("apps:write")).toBeVisible({ timeout: 500 });
    }).toPass();
    await field(page, "Connection name").fill("flags");
    await field(page, "Endpoint").fill(fake.settings.endpoint);
    await field(page, "API token").fill("a-wrong-token");
    await button(page, "Test connection").click();
    await expect(page.getByText("The credentials are wrong")).toBeVisible();
    await field(page, "API token").fill(fake.token);
    await button(page, "Save connection").click();

    await page.getByRole("combobox", { name: "What to adopt" }).click();
    await page.getByRole("option", { name: "shop" }).click();
    await button(page, "Add resource").click();
    await field(page, "Owning team").fill("data");
    await reviewAndApply(page);
    expect(fake.apps.get("shop")).toEqual({ owner: "data" });

    await workspace.goto("/resources/shop/status");
    await expect(page.getByText("Serving")).toBeVisible();

    await workspace.goto("/extensions");
    await expect(page.getByRole("list", { name: "Providers" })).toContainText(
      /Flagpole.*old\.mjs.*SyntaxError.*Broken/,
    );
  } finally {
    fake.close();
  }
});
