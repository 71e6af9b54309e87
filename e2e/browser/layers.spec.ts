import {
  button,
  editable,
  expect,
  expectAccessible,
  field,
  reviewAndApply,
  test,
} from "./fixtures";

test("new resources take the workspace's defaults, and an application inherits", async ({
  page,
  workspace,
}) => {
  const { api } = workspace;
  async function add(kind, name) {
    await workspace.goto("/new");
    await editable(page);
    await field(page, "Kind").click();
    await page.getByRole("option", { name: kind }).click();
    await field(page, "Name").fill(name);
    await button(page, "Add resource").click();
  }

  await test.step("edit an environment's defaults, while someone else does", async () => {
    await api("PATCH", "/variables", { env: { DOMAIN: "shop.test" } });
    const labels = { team: "web", tier: "low" };
    await api("PATCH", "/defaults", { workspace: { labels } });
    await workspace.goto("/settings/defaults");
    const defaults = page.getByRole("region", { name: "Defaults" });
    await editable(page);

    await button(defaults, "prod").click();
    await button(defaults, /^Override here.*label tier/).click();
    await field(defaults, "Value, label 1").fill("high");
    await field(defaults, "Origins").fill("https://{{env.DOMAIN}}");
    await page.keyboard.press("Enter");
    await expect(defaults).toContainText("Resolves to https://shop.test");
    await expect(defaults.getByRole("row", { name: /labels.tier/ })).toHaveText(
      /low.*low.*high/,
    );

    await api("PATCH", "/defaults", { prod: { labels: { tier: "gold" } } });
    await button(page, "Save defaults").click();
    await expect(defaults).toContainText("prod.labels.tier is now gold");
    await button(page, "Save defaults").click();
    await expect(page.getByText("The defaults are saved")).toBeVisible();
  });

  await test.step("see what a bucket is prefilled with, and decline some", async () => {
    await add(/^Bucket/, "media");
    await field(page, "Environment").selectOption("prod");
    await expect(page.getByText("This widens access")).toContainText(
      "shop.test",
    );
    await page.getByRole("checkbox", { name: /CORS/ }).uncheck();
    await button(page, "Create").click();
    await page.waitForURL(/resources\/media/);
    expect(await workspace.spec("media")).toEqual({
      tags: { team: "web", tier: "high" },
    });
  });

  await test.step("override what an application inherits", async () => {
    const env = [
      { name: "LOG", value: "info" },
      { name: "KEY", value: "c4nary", sensitive: true },
    ];
    await api("POST", "/resources", {
      name: "project",
      kind: "project-config",
      connection: "local",
      spec: { config: { size: "mini", replicas: 2, env } },
    });
    await add(/^Application/, "shop");
    await field(page, "Build from a Dockerfile").click();
    await button(page, "Create").click();

    await button(page, /^Override here.*Replicas/).click();
    await expect(field(page, "Replicas")).toHaveValue("2");
    await field(page, "Replicas").fill("4");
    await button(page, /^Override here.*Size/).click();
    await button(page, /^Reset to inherited.*Size/).click();
    await button(page, /^Override here.*Variable LOG/).click();
    await field(page, "Value").fill("debug");

    const upload = (text) =>
      field(page, "A copy of .deploio.yaml").setInputFiles({
        name: ".deploio.yaml",
        mimeType: "text/yaml",
        buffer: Buffer.from(text),
      });
    await upload("size: mini\nport: many\n");
    await expect(page.getByText(/^Line 2/)).toBeVisible();
    await upload("port: 3000\n");
    const row = (name) => page.getByRole("row", { name });
    await expect(row(/^Port 3000/)).toContainText(".deploio.yaml");
    await expect(row(/^Variable LOG debug/)).toContainText("info");
    await expect(row(/^Variable KEY a secret/)).toContainText("Project");
    await expectAccessible(page);

    await reviewAndApply(page);
    expect(await workspace.spec("shop")).toEqual({
      dockerfileBuild: { enabled: true },
      config: { replicas: 4, env: [{ name: "LOG", value: "debug" }] },
    });
  });

  await test.step("see which applications a change to the project misses", async () => {
    await workspace.goto("/resources/project");
    await field(page, "Replicas").fill("3");
    await expect(page.getByRole("row", { name: /Misses shop/ })).toContainText(
      "Replicas",
    );
  });
});
