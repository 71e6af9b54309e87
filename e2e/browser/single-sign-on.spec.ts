import { startIdentityProvider } from "../identity-provider";
import {
  ADMIN,
  ADMIN_SETTINGS,
  freePort,
  startProductionServer,
} from "../production-server";
import {
  apiOf,
  button,
  editable,
  expect,
  expectAccessible,
  field,
  strictTest as test,
} from "./fixtures";

let provider, server;
test.beforeAll(async () => {
  // Another site than the provider's, so that cookies meet their real rules.
  const port = await freePort();
  const FORMWORK_URL = `http://localhost:${port}`;
  provider = await startIdentityProvider(FORMWORK_URL);
  server = await startProductionServer(
    { ...ADMIN_SETTINGS, ...provider.settings, FORMWORK_URL },
    port,
  );
});
test.afterAll(() => Promise.all([server.stop(), provider.close()]));

test("a new person joins through the provider, and a password account is linked to it", async ({
  page,
  context,
}) => {
  const api = apiOf(server);
  await api("POST", "/workspaces", { name: "team", provider: "local" });
  const email = "new@example.com";
  const { link } = await api("POST", "/workspaces/team/invitations", {
    email,
    role: "viewer",
  });
  const account = `${server.link}/w/team/account`;

  async function throughProvider(label, user) {
    await button(page, label).click();
    await field(page, "User").fill(user);
    await button(page, "Sign in").click();
  }

  await page.goto(link);
  await editable(page);
  await throughProvider("Continue with Example ID", provider.addPerson(email));
  await expect(page).toHaveURL(`${server.link}/w/team`);

  await context.clearCookies();
  await page.goto(account);
  await editable(page);
  const administrator = provider.addPerson(ADMIN.email);
  await throughProvider("Continue with Example ID", administrator);
  await expect(page.getByText("No account here is linked")).toBeVisible();
  await expectAccessible(page);

  await field(page, "E-mail").fill(ADMIN.email);
  await field(page, "Password").fill(ADMIN.password);
  await button(page, "Sign in").click();
  await expect(page).toHaveURL(account);
  await editable(page);
  // The provider remembers who is there, and sends them straight back.
  await button(page, "Link Example ID").click();
  await expect(button(page, "Unlink")).toBeVisible();

  await context.clearCookies({ name: /^formwork/ });
  await page.goto(account);
  await editable(page);
  await button(page, "Continue with Example ID").click();
  await expect(page.getByText(`Example ID, as ${ADMIN.email}`)).toBeVisible();
});
