import { randomUUID } from "node:crypto";
import AxeBuilder from "@axe-core/playwright";
import { test as base, expect, request } from "@playwright/test";
import { startFakeS3 } from "../fakes/s3";
import {
  ADMIN,
  ADMIN_SETTINGS,
  startProductionServer,
} from "../production-server";

export { expect };

function watchForFaults(page, faults) {
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => {
    if (/Content.Security.Policy/i.test(message.text()))
      faults.push(message.text());
  });
}

/** Fails any test in which the page throws, or breaks its security policy. */
export const strictTest = base.extend({
  async page({ page }, use) {
    const faults = [];
    watchForFaults(page, faults);
    await use(page);
    expect(faults).toEqual([]);
  },
});

/** Signed in as the administrator, with a workspace of its own. */
export const test = strictTest.extend({
  server: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern.
    async ({}, use) => {
      const server = await startProductionServer(ADMIN_SETTINGS);
      await use(server);
      await server.stop();
    },
    { scope: "worker" },
  ],

  baseURL: ({ server }, use) => use(server.url),

  signedIn: [
    async ({ server }, use) => {
      const client = await request.newContext({
        baseURL: server.url,
        storageState: undefined,
      });
      await client.post("/api/v1/session", {
        data: ADMIN,
        failOnStatusCode: true,
      });
      await use(await client.storageState());
      await client.dispose();
    },
    { scope: "worker" },
  ],

  storageState: ({ signedIn }, use) => use(signedIn),

  async workspace({ server, page }, use) {
    const name = `team-${randomUUID().slice(0, 8)}`;
    const call = apiOf(server);
    await call("POST", "/workspaces", {
      name,
      provider: "local",
      samples: true,
    });
    const api = (method, path, body) =>
      call(method, `/workspaces/${name}${path}`, body);

    await use({
      name,
      api,
      spec: async (resource) =>
        (await api("GET", `/resources/${resource}`)).spec,
      goto: (path = "") => page.goto(`/w/${name}${path}`),
      /** Creates a resource, and opens one of its sections. */
      async open(kind, spec, section = "", connection = "local") {
        await api("POST", "/resources", {
          name: "subject",
          kind,
          connection,
          spec,
        });
        await page.goto(`/w/${name}/resources/subject/${section}`);
        await editable(page);
      },
    });
  },

  /** Invites someone, and gives them a browser of their own, signed in. */
  async colleague({ browser, server, workspace }, use) {
    const contexts = [];
    const faults = [];
    await use(
      async (role = "editor", { baseURL = server.url, ...invitation } = {}) => {
        const email = `${role}-${randomUUID().slice(0, 4)}@example.com`;
        const { link } = await workspace.api("POST", "/invitations", {
          email,
          role,
          ...invitation,
        });
        const context = await browser.newContext({
          baseURL,
          storageState: { cookies: [], origins: [] },
        });
        contexts.push(context);
        await context.request.post(`/api/v1/join${new URL(link).search}`, {
          data: { password: randomUUID() },
          failOnStatusCode: true,
        });
        const page = await context.newPage();
        watchForFaults(page, faults);
        return { page, email };
      },
    );
    for (const context of contexts) await context.close();
    expect(faults).toEqual([]);
  },

  /** A fake S3 server, which the workspace reaches as the connection "s3". */
  async s3({ workspace }, use) {
    const s3 = await startFakeS3();
    const { settings } = s3;
    await workspace.api("POST", "/connections", {
      name: "s3",
      provider: "s3",
      settings,
    });
    await use(s3);
    await s3.close();
  },
});

export function apiOf(server, token = ADMIN.token) {
  return async (method, path, body) => {
    const response = await fetch(`${server.url}/api/v1${path}`, {
      method,
      headers: {
        Authorization: `Bearer ${token}`,
        "Content-Type": "application/json",
      },
      body: JSON.stringify(body),
    });
    const text = await response.text();
    if (!response.ok)
      throw new Error(`${method} ${path}: ${response.status} ${text}`);
    return text ? JSON.parse(text) : undefined;
  };
}

/** Forms are disabled until their scripts run. */
export async function editable(page) {
  await expect(page.locator("main fieldset").first()).toHaveJSProperty(
    "disabled",
    false,
  );
}

export const button = (scope, name) =>
  scope.getByRole("button", { name, exact: typeof name === "string" });

export const field = (scope, name) => scope.getByLabel(name, { exact: true });

export async function openTab(page, name) {
  await page
    .getByRole("navigation", { name: "Sections" })
    .getByRole("link", { name })
    .click();
}

export async function review(page) {
  await button(page, "Review").click();
  await expect(
    page.getByRole("heading", { name: "Review the change" }),
  ).toBeVisible();
}

export async function apply(page, { confirm } = {}) {
  if (confirm) await page.getByLabel(/to confirm/).fill(confirm);
  await button(page, "Apply").click();
  await expect(page.getByText(/^Applied as revision/)).toBeVisible();
}

export async function reviewAndApply(page, options) {
  await review(page);
  await apply(page, options);
}

export async function paste(locator, text) {
  await locator.focus();
  await locator.evaluate((element, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    element.dispatchEvent(
      new ClipboardEvent("paste", {
        clipboardData,
        bubbles: true,
        cancelable: true,
      }),
    );
  }, text);
}

/** WCAG 2.2 AA in light and dark, and nothing wider than the screen. */
export async function expectAccessible(page) {
  await expect(page).toHaveTitle(/Formwork/);
  // axe takes a control that has scrolled half under a bar, or that a passing
  // toast covers, for one that is too small.
  const uncovering = await page.addStyleTag({
    content:
      ".sticky { position: static } [data-sonner-toaster] { display: none }",
  });
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme });
    // The legacy mode spares a second page, which only frames would need.
    const axe = new AxeBuilder({ page }).setLegacyMode();
    // Describing every element that passes takes longer than checking it.
    axe.options({ resultTypes: ["violations"] });
    // The themes differ only in colour.
    if (colorScheme === "dark")
      axe.withRules(["color-contrast", "link-in-text-block"]);
    else axe.withTags(["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]);
    const { violations } = await axe.analyze();
    const found = violations.flatMap(({ id, nodes }) =>
      nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
    );
    expect(found).toEqual([]);
  }
  await uncovering.evaluate((style) => style.remove());
  const overflow = await page.evaluate(
    () => document.documentElement.scrollWidth - innerWidth,
  );
  expect(overflow).toBeLessThanOrEqual(0);
}
