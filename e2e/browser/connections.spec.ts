import { freePort } from "../production-server";
import { button, expect, expectAccessible, field, test } from "./fixtures";

test("testing a connection tells a wrong key from a wrong host from a wrong clock", async ({
  page,
  workspace,
  s3,
}) => {
  async function expectVerdict(title) {
    await button(page, "Test connection").click();
    await expect(page.getByText(title, { exact: true })).toBeVisible();
  }
  await workspace.goto("/connect");
  await field(page, "Connection name").fill("other");
  await field(page, "Service").selectOption("MinIO");
  await field(page, "Endpoint").fill(`http://127.0.0.1:${await freePort()}`);
  await field(page, "Access key ID").fill("UNKNOWN");
  await field(page, "Secret access key").fill(s3.settings.secretAccessKey);
  await expectVerdict("The server cannot be reached with these settings");
  await expectAccessible(page);

  await field(page, "Endpoint").fill(s3.settings.endpoint);
  await expectVerdict("The credentials are wrong");
  await field(page, "Access key ID").fill(s3.settings.accessKeyId);
  s3.options.clockOffset = 3_600_000;
  await expectVerdict("A clock is wrong");
  s3.options.clockOffset = 0;
  await expectVerdict("The connection works");

  const stored = await page.evaluate(() =>
    JSON.stringify([sessionStorage, localStorage]),
  );
  expect(stored).toContain(s3.settings.accessKeyId);
  expect(stored).not.toContain(s3.settings.secretAccessKey);
});

test("a stored secret is never shown, nor sent to a new endpoint", async ({
  page,
  workspace,
  s3,
}) => {
  const response = await workspace.goto("/connections/s3");
  expect(await response.text()).not.toContain(s3.settings.secretAccessKey);
  await button(page, "Test connection").click();
  await expect(page.getByText("The connection works")).toBeVisible();

  await field(page, "Endpoint").fill("http://127.0.0.1:9");
  await button(page, "Save").click();
  await expect(field(page, "Secret access key")).toHaveAccessibleDescription(
    /Enter this again/,
  );
  await expect(field(page, "Endpoint")).toHaveValue("http://127.0.0.1:9");
});

test("a rotation switches only to a key that works", async ({
  page,
  workspace,
  s3,
}) => {
  await workspace.goto("/connections/s3");
  await button(page, "Rotate").click();
  const dialog = page.getByRole("dialog");
  await field(dialog, "Access key ID").fill(s3.settings.accessKeyId);
  await field(dialog, "Secret access key").fill("wrong");
  await button(dialog, "Test and switch").click();
  await expect(dialog.getByRole("alert")).toContainText("Nothing was changed.");

  s3.options.sessionToken = "temporary";
  await field(dialog, "Secret access key").fill(s3.settings.secretAccessKey);
  await field(dialog, "Session token").fill("temporary");
  await button(dialog, "Test and switch").click();
  await expect(dialog).toBeHidden();
  expect(await workspace.api("POST", "/connections/s3/test")).toMatchObject({
    ok: true,
  });
});
