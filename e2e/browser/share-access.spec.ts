import { shareOf } from "../nested-shares";
import { button, expect, expectAccessible, field, test } from "./fixtures";

test("a parent that makes a child writable is shown, tested and fixed", async ({
  page,
  workspace,
}) => {
  const shares = [
    shareOf("/media", "rw 10.8.0.0/16"),
    shareOf("/media/raw", "ro 10.8.3.0/24"),
  ];
  await workspace.open("file-storage", { shares });

  const row = page
    .getByRole("region", { name: "Who can do what" })
    .getByRole("row", { name: "/media/raw" });
  await expect(row.getByRole("cell").last()).toHaveText(
    "Read and writee0 on /media",
  );

  const tester = page.getByRole("region", { name: "Try it out" });
  await field(tester, "From address").fill("10.8.3.4");
  await field(tester, "To directory").fill("/media/raw/2026");
  await expect(tester).toContainText("Read and write");
  await expectAccessible(page);

  const checks = page.getByRole("region", { name: "Checks" });
  await button(checks, /^Make e0 read-only/).click();
  await expect(tester).toContainText("Read-only");
  await expect(
    page.getByRole("region", { name: "Pending changes" }),
  ).toContainText("Stops 10.8.0.0/16 from writing to /media and /media/raw.");

  await button(tester, "e0").click();
  await expect(page.locator("input:focus")).toHaveValue("10.8.3.0/24");
});
