import { startFakeNine } from "../fakes/nine";
import {
  button,
  expect,
  expectAccessible,
  field,
  openTab,
  review,
  apply,
  test,
} from "./fixtures";

test("an application gets a secret, a job and a host, and shows its release", async ({
  page,
  workspace,
}) => {
  const nine = await startFakeNine({ readsUntilReady: 0 });
  try {
    const { settings } = nine;
    await workspace.api("POST", "/connections", {
      name: "nine",
      provider: "nine",
      settings,
    });
    const git = { url: "https://git.test/shop.git", revision: "main" };
    const spec = { git, config: { enableBasicAuth: true } };
    await workspace.open("application", spec, "config", "nine");

    await field(page, "Size").selectOption("mini");
    await field(page, "Basic auth").selectOption({ label: "Inherit" });
    await button(page, "Environment variables").click();
    await button(page, "Add variable").click();
    await field(page, "Name").fill("API_KEY");
    await field(page, "Secret").click();
    await field(page, "Value").fill("c4nary");
    await field(page, "Value").blur();
    await expect(page.getByText("Stored encrypted")).toBeVisible();

    await field(page, "Secret").click();
    await expect(field(page, "Value")).toHaveValue("");
    await field(page, "Secret").click();

    await button(page, "Scheduled jobs").click();
    await button(page, "Add scheduled job").click();
    const jobs = page.getByRole("group", { name: "Scheduled jobs" });
    await field(jobs, "Name").fill("report");
    await field(jobs, "Command").fill("bin/report");
    await field(jobs, "Schedule").fill("30 3 * * mon");
    await expect(jobs).toContainText("at 03:30, only on Monday");
    await expectAccessible(page);

    await openTab(page, "Source");
    await page.getByRole("radio", { name: "Username and password" }).check();
    await field(page, "Username").fill("deploy");
    await field(page, "Password or access token").fill("c4nary-git");
    await openTab(page, "Hosts and access");
    await field(page, "Custom hosts").fill("shop.example.com");
    await page.keyboard.press("Enter");

    await review(page);
    await expect(page.locator("main")).toContainText("without a password");
    expect(await page.content()).not.toContain("c4nary");
    await apply(page);
    expect(nine.forProvider("applications", "subject").config).toMatchObject({
      size: "mini",
      env: [{ name: "API_KEY", value: "c4nary", sensitive: true }],
    });
    expect(nine.secret("subject")).toEqual({
      username: "deploy",
      password: "c4nary-git",
    });

    await workspace.goto("/resources/subject/status");
    await expect(
      page.getByRole("row", { name: /shop.example.com CNAME/ }),
    ).toContainText("deploio.app");
    await expect(
      page.getByRole("row", { name: /API_KEY is a secret/ }),
    ).toContainText("This application");
    expect(await page.content()).not.toContain("c4nary");
  } finally {
    await nine.close();
  }
});
