import { startFakeUpcloud } from "../fakes/upcloud";
import {
  apply,
  button,
  editable,
  expect,
  expectAccessible,
  field,
  review,
  test,
} from "./fixtures";

const grant = (user, target_type, target_identifier) => ({
  user,
  target_type,
  target_identifier,
});

async function choose(page, label, option) {
  await field(page, label).click();
  await page.getByRole("option", { name: option }).click();
}

test("two people grant and revoke in the grid, and UpCloud gets both their edits", async ({
  page,
  workspace,
  colleague,
}) => {
  const upcloud = await startFakeUpcloud();
  try {
    const network = upcloud.addNetwork({ name: "backend" }).uuid;
    upcloud.addAccount("deploy");
    upcloud.permissions.grant(grant("ci", "network", "*"));
    upcloud.permissions.grant(grant("ci", "tag_access", "web"));
    await workspace.api("POST", "/connections", {
      name: "upcloud",
      provider: "upcloud",
      settings: upcloud.settings,
    });
    await workspace.api("POST", "/resources", {
      name: "access",
      kind: "upcloud-permissions",
      connection: "upcloud",
      adopt: upcloud.main.username,
    });
    const other = (await colleague("owner")).page;
    for (const each of [other, page]) {
      await each.goto(`/w/${workspace.name}/resources/access`);
      await editable(each);
    }
    const cell = (name, of = page) =>
      of.getByRole("checkbox", { name, exact: true });

    await button(page, "Add sub-account").click();
    await choose(page, "Sub-account", "deploy");
    await button(page, "Add row").click();
    await button(page, "Add target").click();
    await choose(page, "Target type", "Network");
    await choose(page, "Target", "backend");
    await button(page, "Add column").click();

    const covered = cell("ci: the network backend");
    await expect(covered).toHaveAccessibleDescription(/Covered by/);
    await expect(cell("deploy: the network backend")).toBeFocused();
    await page.keyboard.press("ArrowUp");
    await expect(covered).toBeFocused();
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Space");
    await cell("ci: storages of servers tagged web", other).click();
    await cell("ci: every network", other).click();

    await expect(cell("deploy: the network backend", other)).toBeChecked();
    await expect(cell("ci: every network")).not.toBeChecked();
    await page.setViewportSize({ width: 390, height: 800 });
    await expectAccessible(page);

    await review(page);
    await expect(page.getByText(/^Gives deploy access to the/)).toBeVisible();
    await apply(page);
    expect(upcloud.permissions.all()).toEqual([
      { ...grant("ci", "tag_access", "web"), options: { storage: "yes" } },
      grant("deploy", "network", network),
    ]);
  } finally {
    await upcloud.close();
  }
});
