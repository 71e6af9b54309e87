import { readFile } from "node:fs/promises";
import { ADMIN } from "../production-server";
import {
  button,
  editable,
  expect,
  expectAccessible,
  field,
  test,
} from "./fixtures";

test("a template is written beside its preview, and exports a resource", async ({
  page,
  workspace,
}) => {
  await workspace.goto("/templates");
  await page.getByRole("link", { name: "Add template" }).click();
  const source = field(page, "Template");
  const result = page.getByRole("group", { name: "Result" });
  await field(page, "Resource").selectOption("website-assets");
  await expect(result).toContainText("# website-assets (bucket)");

  const template = "# {{ name }}\nversioning {{ spec.versioning | lower }};\n";
  await field(page, "Name").fill("site.conf");
  await source.fill(template.replace("spec.", "spek."));
  await page.reload();
  const fault = button(page, /spek\.versioning is not defined/);
  await fault.click();
  await expect(source).toHaveJSProperty(
    "selectionStart",
    "# {{ name }}\n".length,
  );
  await expectAccessible(page);

  await source.fill(template);
  await expect(result).toContainText("versioning enabled;");
  await expect(fault).toBeHidden();
  await button(page, "Add template").click();
  await expect(page.getByRole("heading", { name: "site.conf" })).toBeVisible();

  await source.fill(`${template}# mine\n`);
  await workspace.api("PUT", "/templates/site.conf", { content: "theirs" });
  await page.reload();
  await button(page, "Go on with mine").click();
  await button(page, "Save new version").click();
  await expect(page.getByText("Saved as version 3.")).toBeVisible();

  await workspace.goto("/resources/website-assets");
  await editable(page);
  await button(page, "Export").click();
  await field(page, "Format").selectOption("Template: site.conf");
  await expect(
    page.getByRole("group", { name: "website-assets.site.conf" }),
  ).toBeVisible();
  const downloading = page.waitForEvent("download");
  await button(page, "Download").click();
  expect(await readFile(await (await downloading).path(), "utf8")).toBe(
    "# website-assets\nversioning enabled;\n# mine\n",
  );
});

test("the daemon's routes are at the root of the production server", async ({
  server,
}) => {
  const send = (path, body) =>
    fetch(server.url + path, {
      method: body ? "POST" : "GET",
      headers: {
        Authorization: `Bearer ${ADMIN.token}`,
        "Content-Type": "application/json",
      },
      body: JSON.stringify(body),
    }).then((response) => response.json());

  expect(await send("/health")).toEqual({ status: "ok" });
  expect((await send("/info")).available).toContain("tera");
  const content = "{{ 'a1' is matching('\\d') }} {{ 'Größe' | slugify }}";
  const { rendered } = await send("/config/render", {
    language: "tera",
    content,
  });
  expect(rendered).toBe("true grosse");
});
