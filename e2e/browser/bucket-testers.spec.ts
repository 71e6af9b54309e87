import {
  button,
  expect,
  expectAccessible,
  field,
  openTab,
  test,
} from "./fixtures";

test("the CORS tester explains a refusal, and follows the draft", async ({
  page,
  workspace,
}) => {
  const cors = [
    { AllowedOrigins: ["*"], AllowedMethods: ["GET"] },
    { AllowedOrigins: ["https://a.test"], AllowedMethods: ["GET", "PUT"] },
  ];
  await workspace.open("bucket", { cors }, "cors");
  const tester = page.getByRole("region", { name: "Try it out" });
  await expect(tester).toContainText("Allowed on AWS");
  await expect(button(tester, "Check live")).toBeHidden();

  await button(tester, "Try that request").click();
  await expect(tester).toContainText("never reaches rule 2");
  await expectAccessible(page);

  await openTab(page, "Settings");
  await expect(tester).toBeHidden();
  await openTab(page, "CORS");
  await expect(field(tester, "Origin")).toHaveValue("https://a.test");

  await button(page, "Move it before rule 1").last().click();
  await expect(tester).toContainText("Allowed on Ceph");
  await expect(tester).not.toContainText("differ");
});

test("the access table shows a bucket becoming public, and a fix narrowing it", async ({
  page,
  workspace,
}) => {
  await workspace.open("bucket", {}, "permissions");
  const table = page.getByRole("region", { name: "Who can do what" });
  await expect(table).toContainText("Not public");

  const everything = {
    Effect: "Allow",
    Principal: "*",
    Action: "s3:*",
    Resource: "arn:aws:s3:::subject/docs/*",
  };
  await page
    .getByRole("textbox", { name: "Policy JSON" })
    .fill(JSON.stringify({ Statement: [everything] }));
  await expect(page.getByText("The bucket becomes public.")).toBeVisible();
  await expect(table.getByText("docs/*")).toHaveCount(3);
  await expectAccessible(page);

  await button(page, "Allow only reading").last().click();
  await expect(table.getByText("docs/*")).toHaveCount(1);
});
