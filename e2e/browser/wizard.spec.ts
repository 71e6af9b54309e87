import {
  button,
  editable,
  expect,
  expectAccessible,
  field,
  test,
} from "./fixtures";

const BLUEPRINT = `
name: reports
title: Nightly reports
description: Somewhere to keep reports.
steps:
  - id: storage
    title: Storage
    inputs:
      bucket: { type: string, title: Bucket name, default: "{{deployment.name}}" }
      region: { type: string, title: Region, default: "{{defaults.region}}" }
      notify: { type: boolean, title: Notify, default: false }
  - id: mail
    title: Mail
    when: { answers.notify: true }
    inputs:
      port: { type: integer, title: Port, maximum: 65535 }
      password: { type: string, title: Password, x-widget: password }
components:
  - name: bucket
    title: Bucket
    resources:
      - id: it
        name: "{{answers.bucket}}"
        kind: bucket
        spec: { tags: { region: "{{answers.region}}" } }
  - name: index
    title: Index
    selection: optional
    files: [{ name: index.json, content: { bucket: "{{answers.bucket}}" } }]
  - name: search
    title: Search
    selection: optional
    requires: { index: "*" }
    files: [{ name: search.json, content: { on: true } }]
  - name: sealed
    title: Sealed
    selection: optional
    conflicts: { index: { because: An index gives names away. } }
    files: [{ name: sealed.json, content: { on: true } }]
`;

const step = (page, name) =>
  page.getByRole("navigation", { name: "Steps" }).getByRole("link", { name });

test("two people answer a wizard together, and deploy what was reviewed", async ({
  page,
  workspace,
  colleague,
}) => {
  const files = { "blueprint.yaml": BLUEPRINT };
  await workspace.api("PUT", "/extensions/workspace/blueprint/reports", {
    files,
  });
  await workspace.api("PATCH", "/defaults", {
    workspace: { region: "north" },
    prod: { region: "south" },
  });
  const taken = {
    name: "taken",
    kind: "bucket",
    connection: "local",
    spec: {},
  };
  await workspace.api("POST", "/resources", taken);
  const { page: theirs, email } = await colleague("editor");

  await workspace.goto("/deployments/new");
  await expect(await page.request.get("/favicon.ico")).toBeOK();
  await page.getByRole("link", { name: "Nightly reports" }).click();
  await field(page, "Name").fill("nightly");
  await button(page, "Begin").click();
  await expect(page.getByText("north, from the workspace's")).toBeVisible();
  await theirs.goto(page.url());
  await editable(theirs);

  await test.step("answers, defaults and steps follow a colleague's edits", async () => {
    await theirs.getByLabel("Environment").selectOption("prod");
    await expect(page.getByText("south, from the prod defaults")).toBeVisible();
    await field(theirs, "Notify").click();
    await expect(
      page.getByRole("img", { name: `${email} has this open` }),
    ).toBeVisible();
    await expect(step(page, "Mail")).toBeVisible();
    await field(page, "Bucket name").fill("taken");
    await expect(field(theirs, "Bucket name")).toHaveValue("taken");
  });

  await test.step("a step holds until it is valid, and Back loses nothing", async () => {
    await button(page, "Continue").click();
    await field(page, "Password").fill("open sesame");
    await field(page, "Port").fill("70000");
    await button(page, "Continue").click();
    await expect(step(page, "Mail")).toHaveText(/1 error/);
    await expectAccessible(page);
    await field(page, "Port").fill("587");
    await page.goBack();
    await expect(field(page, "Bucket name")).toHaveValue("taken");
    await step(theirs, "Mail").click();
    await expect(field(theirs, "Port")).toHaveValue("587");
    await expect(theirs.getByText("Stored encrypted")).toBeVisible();
  });

  await test.step("a component brings what it requires, and a conflict is explained", async () => {
    const box = (name) => page.getByRole("checkbox", { name, exact: true });
    await step(page, "Components").click();
    await box("Search").check();
    await expect(box("Index")).toBeChecked();
    await expect(page.getByText('because "Search" requires it')).toBeVisible();
    await box("Sealed").check();
    await expect(page.getByText("An index gives names away")).toBeVisible();
    await box("Sealed").uncheck();
  });

  await test.step("a name that is taken leads back to its field", async () => {
    await button(page, "Review").click();
    await button(page, 'Change "Bucket name"').click();
    await expect(page).toHaveURL(/wizard\/storage$/);
    await expect(field(page, "Bucket name")).toBeFocused();
    await button(page, "Use the default for Bucket name").click();
  });

  await test.step("an edit after the review is kept, and not deployed", async () => {
    await step(page, "Review").click();
    await expect(button(page, "Deploy")).toBeEnabled();
    await step(theirs, "Storage").click();
    await field(theirs, "Region").fill("west");
    await expect(page.getByText("edited since this review")).toBeVisible();
    await button(page, "Deploy").click();
    await expect(
      page.getByRole("heading", { name: "nightly Deployed" }),
    ).toBeVisible();
    expect((await workspace.spec("nightly")).tags).toEqual({ region: "south" });

    await expect(field(theirs, "Region")).toHaveValue("west");
    await step(theirs, "Review").click();
    await expect(theirs.getByText("1 to change.")).toBeVisible();
  });
});
