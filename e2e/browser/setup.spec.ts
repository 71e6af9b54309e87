import { startProductionServer } from "../production-server";
import {
  apiOf,
  button,
  expect,
  expectAccessible,
  field,
  reviewAndApply,
  strictTest,
} from "./fixtures";

const test = strictTest.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern.
  async server({}, use) {
    const server = await startProductionServer();
    await use(server);
    await server.stop();
  },
});

async function signIn(page, password) {
  await field(page, "E-mail").fill("ops@example.com");
  await field(page, "Password").fill(password);
  await button(page, "Sign in").click();
}

test("the printed link leads from nothing to an applied edit, and works once", async ({
  page,
  server,
}) => {
  await page.goto(`${server.url}/setup?token=guess`);
  await expect(page.getByRole("heading")).toHaveText(
    "Formwork is not set up yet",
  );

  await page.goto(server.link);
  await field(page, "Workspace name").fill("My Team");
  await button(page, "Continue").click();
  await expect(field(page, "Workspace name")).toBeFocused();
  await expect(field(page, "Workspace name")).toHaveAccessibleDescription(
    /Use only lower-case/,
  );
  await expectAccessible(page);
  await field(page, "Workspace name").fill("my-team");

  await expect(field(page, "Region")).toBeHidden();
  await page.getByRole("radio", { name: "S3" }).check();
  await field(page, "Region").click();
  await page.keyboard.type("frank");
  await page.keyboard.press("Enter");
  await expect(field(page, "Region")).toHaveText("eu-central-1");
  await page.getByRole("radio", { name: "Local files" }).check();
  await page.getByRole("radio", { name: "S3" }).check();
  await expect(field(page, "Region")).toHaveText("eu-central-1");
  await page.getByRole("radio", { name: "Local files" }).check();
  await button(page, "Continue").click();

  await field(page, "E-mail").fill("ops@example.com");
  await field(page, "Password").fill("password");
  await expect(page.getByText("Very weak")).toBeVisible();
  await button(page, "Continue").click();
  await expect(page.getByText("Use at least 12 characters.")).toBeVisible();
  await button(page, "Reveal").click();
  await expect(field(page, "Password")).toHaveAttribute("type", "text");
  await expectAccessible(page);

  await page.reload();
  await expect(field(page, "Workspace name")).toHaveValue("my-team");
  await button(page, "Continue").click();
  await expect(field(page, "E-mail")).toHaveValue("ops@example.com");
  await expect(field(page, "Password")).toHaveValue("");
  await field(page, "Password").fill("correct horse battery");
  await button(page, "Continue").click();
  await expect(field(page, "Monitoring")).toBeChecked();
  await button(page, "Create workspace").click();

  await page.getByRole("link", { name: "website-assets" }).click();
  await button(page, /Allow GET and HEAD/).click();
  await field(page, "Preflight cache time").fill("60");
  await reviewAndApply(page);

  const workspace = await page.request.get(
    `${server.url}/api/v1/workspaces/my-team`,
  );
  expect(await workspace.json()).toMatchObject({
    provider: "local",
    region: null,
  });
  await page.goto(server.link);
  await expect(page).toHaveURL(`${server.url}/w/my-team`);
});

test("an administrator manages tokens, the password and a second workspace", async ({
  page,
  server,
}) => {
  const url = server.url.replace("127.0.0.1", "localhost");
  await page.request.post(server.link.replace("/setup", "/api/v1/setup"), {
    data: {
      name: "first",
      provider: "local",
      email: "ops@example.com",
      password: "correct horse battery",
    },
    failOnStatusCode: true,
  });

  await page.goto(`${url}/w/first/account`);
  await signIn(page, "not the password");
  await expect(
    page.getByText("The e-mail or the password is wrong."),
  ).toBeVisible();
  await expectAccessible(page);
  await signIn(page, "correct horse battery");

  await button(page, "New token").click();
  await field(page, "Name").fill("Pipeline");
  await button(page, "Create token").click();
  const api = apiOf(server, await field(page, "token").textContent());
  await expectAccessible(page);
  await button(page, "Done").click();
  expect(await api("GET", "/me")).toMatchObject({ email: "ops@example.com" });
  await button(page, "Revoke Pipeline").click();
  await button(page, "Revoke").click();
  await expect(page.getByText("You have no tokens.")).toBeVisible();
  await expect(api("GET", "/me")).rejects.toThrow("401");

  await field(page, "Current password").fill("correct horse battery");
  await field(page, "New password").fill("another long password");
  await button(page, "Change password").click();
  await expect(page.getByText("Your password has been changed")).toBeVisible();
  await button(page, "ops@example.com").click();
  await page.getByRole("menuitem", { name: "Sign out" }).click();
  await signIn(page, "another long password");

  await button(page, /Switch workspace/).click();
  await page.getByRole("menuitem", { name: "New workspace" }).click();
  await field(page, "Workspace name").fill("first");
  await button(page, "Continue").click();
  await button(page, "Create workspace").click();
  await expect(field(page, "Workspace name")).toHaveAccessibleDescription(
    /Choose another name/,
  );
  await field(page, "Workspace name").fill("second");
  await button(page, "Continue").click();
  await button(page, "Create workspace").click();
  await expect(page).toHaveURL(`${url}/w/second`);
});
