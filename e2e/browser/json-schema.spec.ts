import {
  button,
  editable,
  expect,
  expectAccessible,
  field,
  reviewAndApply,
  test,
} from "./fixtures";

const text = { type: "string" };

const numbered = (prefix: string, length: number, schema: object) =>
  Object.fromEntries(Array.from({ length }, (_, i) => [prefix + i, schema]));

const branch = (type: string, key: string) => ({
  properties: { type: { const: type }, [key]: text },
  required: ["type", key],
});

const schema = {
  type: "object",
  properties: {
    storage: { oneOf: [branch("s3", "bucket"), branch("disk", "path")] },
    labels: { additionalProperties: text },
    vault: { "x-widget": "json", properties: { key: { writeOnly: true } } },
    proxy: {
      properties: { mode: text },
      allOf: [{ patternProperties: { "^x-": text } }],
      unevaluatedProperties: false,
    },
    tuning: {
      "x-section": "Tuning",
      properties: numbered("part", 50, {
        properties: numbered("limit", 40, { type: "integer" }),
        dependentRequired: { limit0: ["limit39"] },
      }),
    },
  },
};

test("a schema of 2,000 fields is edited, and each fault leads to its field", async ({
  page,
  workspace,
}) => {
  const spec = {
    storage: { type: "s3", bucket: "media" },
    labels: { team: "web" },
    proxy: { mode: "on", "x-hops": "1" },
    undescribed: [null],
  };
  await workspace.api("PUT", "/forms/service", { schema });
  await workspace.api("POST", "/resources", {
    name: "web",
    kind: "service",
    connection: "local",
    spec,
  });
  await workspace.goto("/resources/web");
  await editable(page);

  await page.getByRole("radio", { name: "Disk" }).check();
  await field(page, "Path").fill("/srv");
  await button(page, "Add entry to Labels").click();
  await field(page, "New key").fill("a.b/c");
  await page.keyboard.press("Enter");
  await expect(field(page, "a.b/c")).toBeFocused();
  await page.keyboard.type("dotted");
  await field(page, "Vault").fill('{"key": "hunter2"}');
  await field(page, "undescribed").fill("null");
  await expect(field(page, "Vault")).toHaveValue(/secret:\/\//);

  // Only the server can tell that nothing evaluates this key.
  await button(page, "Actions for x-hops").click();
  await page.getByRole("menuitem", { name: "Rename" }).click();
  await field(page, "New key for x-hops").fill("hops");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("complementary")).toContainText(
    "hops is not a setting here",
  );
  await button(page, "Actions for hops").click();
  await page.getByRole("menuitem", { name: "Remove" }).click();

  await page.getByRole("link", { name: "Tuning" }).click();
  await field(page, "Search tuning").fill("part49");
  await button(page, /^Part49/).click();
  await field(page, "Limit0").fill("1");
  await page.getByRole("link", { name: "General" }).click();
  await expectAccessible(page);
  await button(page, "Review").click();
  await expect(field(page, "Limit39")).toBeFocused();
  expect(await page.getByRole("textbox").count()).toBe(40);
  await page.keyboard.type("2");

  await reviewAndApply(page);
  expect(await workspace.spec("web")).toEqual({
    storage: { type: "disk", path: "/srv" },
    labels: { team: "web", "a.b/c": "dotted" },
    vault: { key: expect.stringMatching(/^secret:/) },
    proxy: { mode: "on" },
    undescribed: null,
    tuning: { part49: { limit0: 1, limit39: 2 } },
  });
});
