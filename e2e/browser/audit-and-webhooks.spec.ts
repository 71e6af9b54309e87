import { text } from "node:stream/consumers";
import { Webhook } from "standardwebhooks";
import { startReceiver } from "../fakes/webhook-receiver";
import { button, expect, expectAccessible, field, test } from "./fixtures";

test("the audit log is filtered in the URL, exported, and leads to a change", async ({
  page,
  workspace,
}) => {
  await workspace.goto();
  await page.getByRole("link", { name: "Audit log" }).click();
  await field(page, "Action").selectOption("change");
  await field(page, "Subject").fill("website-assets");
  await button(page, "Filter").click();
  await expect(page).toHaveURL(/action=change&.*subject=website-assets/);

  await page.reload();
  const rows = page
    .getByRole("list", { name: "Entries" })
    .getByRole("listitem");
  await expect(rows).toContainText([
    "applied a change to website-assets",
    "requested a change to website-assets",
  ]);

  const download = page.waitForEvent("download");
  await button(page, "Export CSV").click();
  const csv = await text(await (await download).createReadStream());
  expect(csv.trim().split("\r\n")).toHaveLength(3);

  await page.getByText("applied a change to").click();
  await expectAccessible(page);
  await page.getByRole("link", { name: /^Open change/ }).click();
  await expect(page).toHaveURL(/\/changes\/\w+$/);
});

test("a webhook is added, tested, redelivered and removed", async ({
  page,
  workspace,
}) => {
  const receiver = await startReceiver();
  await workspace.goto("/settings");
  await expect(page.getByText("This workspace has no webhooks.")).toBeVisible();
  await button(page, "Add webhook").click();
  await field(page, "Name").fill("chat");
  await field(page, "URL").fill(`${receiver.origin}/hook`);
  await button(page, "Create webhook").click();
  const secret = await field(page, "secret").innerText();
  await button(page, "Done").click();

  const hook = page.getByRole("listitem", { name: "chat" });
  receiver.answer(500);
  await button(hook, "Send a test").click();
  await expect(hook.getByRole("status")).toHaveText("Failed");
  await hook.getByText("Recent deliveries").click();
  await hook.getByText("webhook.test", { exact: true }).click();
  await expectAccessible(page);
  await button(hook, "Redeliver").click();
  await expect(hook.getByRole("status")).toHaveText("Delivered");

  const { body, headers } = receiver.received[1];
  expect(new Webhook(secret).verify(body, headers).type).toBe("webhook.test");

  await button(hook, "Remove").click();
  await button(page.getByRole("dialog"), "Remove").click();
  await expect(page.getByText("This workspace has no webhooks.")).toBeVisible();
  receiver.close();
});
