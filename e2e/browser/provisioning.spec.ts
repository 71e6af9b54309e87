import {
  apply,
  button,
  expect,
  expectAccessible,
  field,
  openTab,
  review,
  test,
} from "./fixtures";

test("a layer is edited beside its effective result, among 2,000 keys", async ({
  page,
  workspace,
}) => {
  const limits = Object.fromEntries(
    Array.from({ length: 2000 }, (_, i) => [`limit_${i}`, i]),
  );
  const spec = {
    defaults: {
      paths: { base: "/srv", cache: "{{paths.base}}/cache" },
      http: { timeout: 30 },
      quotas: limits,
    },
    prod: { http: { timeout: 60 } },
  };
  await workspace.api("POST", "/resources", {
    name: "subject",
    kind: "provisioning",
    connection: "local",
    spec,
  });
  await workspace.goto("/resources/subject");
  const key = (name) =>
    page.getByRole("group", { name: `Key ${name}`, exact: true });
  const panel = page.getByRole("complementary", { name: /this draft/ });

  await field(page, "http.timeout").fill("45");
  await expect(panel).toContainText(
    "reaches dev and test. The Prod layer hides it in prod.",
  );
  expect(await page.getByRole("listitem").count()).toBeLessThan(80);

  await field(page, "Layer to edit").selectOption("prod");
  await expect(key("http.timeout")).toContainText(/overrides\s*45/);
  await button(page, "Reset to inherited: http.timeout").click();
  await expect(key("http.timeout")).toContainText("From Defaults");

  await button(page, "Override here: paths.base").click();
  await expect(field(page, "paths.base")).toBeFocused();
  await field(page, "paths.base").fill("{{paths.cache}}");
  await expect(key("paths.base")).toContainText(
    "paths.base → paths.cache → paths.base",
  );
  await field(page, "paths.base").fill("/data");
  await expect(key("paths.cache")).toContainText("Resolves to /data/cache");

  await button(page, "Add key").click();
  await field(page, "Key").fill("providers.upcloud.zone");
  await field(page, "Value").fill("fi-hel1");
  await page.keyboard.press("Enter");
  await expect(key("providers.upcloud.api_key")).toContainText("needs an");
  await field(page, "providers.upcloud.api_key").fill("c4nary");
  await page.keyboard.press("Enter");
  await expect(panel).toContainText("No problems found.");

  await field(page, "Search keys and values").fill("limit_1999");
  await expect(key("quotas.limit_1999")).toBeVisible();
  await expectAccessible(page);

  await openTab(page, "Compare");
  await expect(page.getByRole("row", { name: /^paths.cache/ })).toContainText(
    /srv\/cache.*srv\/cache.*data\/cache/,
  );

  await review(page);
  expect(await page.content()).not.toContain("c4nary");
  await apply(page);
  const { resolved } = await workspace.api(
    "GET",
    "/resources/subject/provisioning?environment=prod",
  );
  expect(resolved).toMatchObject({
    http: { timeout: 45 },
    providers: { upcloud: { zone: "fi-hel1", api_key: "(hidden)" } },
  });
});
