import {
  apply,
  button,
  editable,
  expect,
  expectAccessible,
  field,
  review,
  test,
} from "./fixtures";

const labels = ["aa", "bb", "cc"].map((key) => ({ key, value: "" }));

async function follow({ page }, leader) {
  await page.goto(leader.url());
  await editable(page);
  await expect(page.getByRole("status", { name: "Connection" })).toHaveText(
    "Live",
  );
  return page;
}

test("three people edit one form, see each other, and apply what was reviewed", async ({
  page,
  workspace,
  colleague,
}) => {
  await workspace.open("file-storage", { labels }, "labels");
  const [editor, viewer] = [
    await colleague("editor"),
    await colleague("viewer"),
  ];
  const [theirs, watching] = [
    await follow(editor, page),
    await follow(viewer, page),
  ];
  await expect(page.getByRole("img", { name: /has this open/ })).toHaveCount(2);
  await expect(field(watching, "Value, label 1")).not.toBeEditable();

  await test.step("edits and removals elsewhere leave the cursor alone", async () => {
    await field(page, "Value, label 3").fill("ad");
    await page.keyboard.press("ArrowLeft");
    await field(theirs, "Value, label 2").fill("theirs");
    await expect(
      page.getByText(`${editor.email.split("@")[0]} is here`),
    ).toBeVisible();
    await expectAccessible(page);
    await button(theirs, "Remove label 1").click();
    await expect(
      page.getByRole("img", { name: `Edited by ${editor.email}` }),
    ).toBeVisible();
    await expect(field(page, "Value, label 1")).toHaveValue("theirs");
    await page.keyboard.type("bc");
    await expect(field(watching, "Value, label 2")).toHaveValue("abcd");
  });

  await test.step("an overwritten edit can be restored, and undo is one's own", async () => {
    await field(theirs, "Value, label 2").fill("over it");
    await button(page, "Restore mine").click();
    await expect(field(theirs, "Value, label 2")).toHaveValue("abcd");
    await button(theirs, "Dismiss").click();

    await field(page, "Key, label 2").fill("oops");
    await field(theirs, "Key, label 1").fill("kept");
    await expect(field(page, "Key, label 1")).toHaveValue("kept");
    await page.keyboard.press("Control+z");
    await expect(field(watching, "Key, label 2")).toHaveValue("cc");
  });

  await review(page);
  await expect(
    page.getByText(`By admin@example.com and ${editor.email}`),
  ).toBeVisible();
  await field(theirs, "Value, label 2").fill("typed");
  await apply(page);
  expect((await workspace.spec("subject")).labels).toEqual([
    { key: "kept", value: "theirs" },
    { key: "cc", value: "abcd" },
  ]);

  await expect(theirs.getByText("1 pending change")).toBeVisible();
  await expect(field(theirs, "Value, label 2")).toBeFocused();
  await theirs.keyboard.type(" on");
  await expect(field(watching, "Value, label 2")).toHaveValue("typed on");
  await expect(watching.getByText(/revision 2/)).toBeVisible();
});

test("edits made offline are merged on reconnecting", async ({
  page,
  context,
  workspace,
  colleague,
}) => {
  await workspace.open("file-storage", { labels }, "labels");
  const theirs = await follow(await colleague("editor"), page);
  await context.setOffline(true);
  await expect(page.getByRole("status", { name: "Connection" })).toHaveText(
    "Reconnecting…",
  );
  await field(page, "Value, label 1").fill("offline");
  await field(theirs, "Value, label 2").fill("online");

  await context.setOffline(false);
  await expect(field(theirs, "Value, label 1")).toHaveValue("offline");
  await expect(field(page, "Value, label 2")).toHaveValue("online");
});

test("ten tabs share one stream, which outlives the tab that held it", async ({
  page,
  context,
  workspace,
}) => {
  let streams = 0;
  context.on(
    "request",
    (request) => request.url().endsWith("/events") && streams++,
  );
  const tabs = [page];
  await workspace.goto();
  while (tabs.length < 10) {
    const tab = await context.newPage();
    await tab.goto(page.url());
    await expect(tab.getByRole("status", { name: "Connection" })).toHaveText(
      "Live",
    );
    tabs.push(tab);
  }
  expect(streams).toBe(1);

  await page.close();
  await expect.poll(() => streams).toBe(2);
  await workspace.api("POST", "/resources", {
    name: "brand-new",
    kind: "bucket",
    connection: "local",
    spec: {},
  });
  await expect(tabs[9].getByRole("link", { name: "brand-new" })).toBeVisible();
});

test("a change waits for a colleague's approval, with comments on a field", async ({
  page,
  workspace,
  colleague,
}) => {
  await workspace.goto("/settings");
  await field(page, "Approvals needed").fill("1");
  await page.getByRole("radio", { name: "Every change" }).check();
  await button(page, "Save rule").click();
  await expect(page.getByText("Approval rule saved")).toBeVisible();
  const { page: theirs } = await colleague("editor");
  await theirs.goto(`/w/${workspace.name}/changes`);

  await workspace.goto("/resources/team-shares/service");
  await field(page, "Size").fill("5000");
  await review(page);
  await button(page, "Request approval").click();
  await page.getByRole("link", { name: "Open the request" }).click();
  await expect(button(page, "Approve")).toBeDisabled();

  await theirs
    .getByRole("list", { name: "Awaiting approval" })
    .getByRole("link")
    .click();
  await button(theirs, "Comment on Size").click();
  const differences = theirs.getByRole("region", { name: "Differences" });
  await differences.getByRole("textbox").fill("Is that enough?");
  await button(differences, "Post comment").click();
  await expect(page.getByText("Is that enough?")).toBeVisible();
  await expectAccessible(theirs);

  await button(theirs, "Approve").click();
  await expect(page.getByText("Applied as revision 2")).toBeVisible();
  expect((await workspace.spec("team-shares")).size_gib).toBe(5000);
});
