import { startFakeUpcloud } from "../fakes/upcloud";
import {
  apiOf,
  apply,
  button,
  editable,
  expect,
  field,
  openTab,
  review,
  test,
} from "./fixtures";

const acl = [{ name: "office", target: "10.7.0.0/24", permission: "ro" }];

let fake;
test.beforeEach(async () => void (fake = await startFakeUpcloud()));
test.afterEach(() => fake.close());

test("file storage on UpCloud is connected, created, edited and watched", async ({
  page,
  server,
}) => {
  const api = apiOf(server);
  const name = `cloud-${new URL(fake.url).port}`;
  await api("POST", "/workspaces", {
    name,
    provider: "upcloud",
    region: "de-fra1",
    samples: false,
  });
  fake.addNetwork({ name: "backend", address: "10.7.0.0/24" });
  fake.addNetwork({ name: "elsewhere", zone: "de-fra1" });

  await test.step("connect", async () => {
    await page.goto(`/w/${name}/connect`);
    await field(page, "Connection name").fill("upcloud");
    await field(page, "API address").fill(fake.url);
    await field(page, "API token").fill("ucat_wrong");
    await button(page, "Test connection").click();
    await expect(page.getByText("The credentials are wrong")).toBeVisible();

    await field(page, "User name").fill(fake.main.username);
    await field(page, "Password").fill(fake.main.password);
    await button(page, "Test connection").click();
    await expect(page.getByText("The connection works")).toBeVisible();
    await button(page, "Save connection").click();
  });

  await test.step("create", async () => {
    await page.getByText("Create a new one").click();
    await field(page, "Name").fill("files");
    await button(page, "Add resource").click();
    await expect(field(page, "Zone")).toHaveText("de-fra1");
    await field(page, "Zone").click();
    await page.getByRole("option", { name: "Helsinki #2" }).click();
    await button(page, "Create").click();
    await page.waitForURL(/resources\/files/);
  });

  await api("PATCH", `/workspaces/${name}/resources/files`, {
    shares: ["media", "scratch"].map((name) => ({
      name,
      path: `/${name}`,
      acl,
    })),
  });
  const [service] = fake.fileStorage.services();
  service.settle();
  fake.fileStorage.options.paused = true;
  fake.writes.length = 0;

  await test.step("edit and review", async () => {
    await page.reload();
    await editable(page);
    await button(page, "Actions for share 2").click();
    await page.getByRole("menuitem", { name: "Remove" }).click();
    await button(page, /at \/media/).click();
    await field(page, "Name").first().fill("films");

    await openTab(page, "Network");
    await button(page, "Add network").click();
    await page.getByRole("combobox", { name: "Network", exact: true }).click();
    const options = page.getByRole("listbox").getByRole("option");
    await expect(options).toHaveText([/backend/]);
    await options.click();

    await review(page);
    await expect(
      page.getByText("deletes its directory /scratch").first(),
    ).toBeVisible();
    await apply(page, { confirm: "files" });
    const at = `/file-storage/${service.uuid}`;
    expect(fake.writes).toEqual([
      `PATCH ${at}/shares/media`,
      `POST ${at}/networks`,
      `DELETE ${at}/shares/scratch`,
    ]);
  });

  await test.step("watch", async () => {
    await page.goto(`/w/${name}/resources/files/status`);
    const doomed = page.getByRole("row", { name: "scratch" });
    await expect(doomed).toContainText("deleting");
    await expect(
      page.getByText("mount -t nfs '10.7.0.2:/media'"),
    ).toBeVisible();

    service.settle();
    await button(page, "Refresh").click();
    await expect(page.getByText("running", { exact: true })).toBeVisible();
    await expect(doomed).toBeHidden();
  });

  await test.step("switch to a token", async () => {
    await page.goto(`/w/${name}/connections/upcloud`);
    await field(page, "User name").clear();
    await field(page, "API token").fill(fake.main.token);
    await button(page, "Save").click();
    await expect(page.getByText("Connection saved")).toBeVisible();

    await button(page, "Rotate").click();
    const dialog = page.getByRole("dialog");
    await field(dialog, "User name").fill(fake.main.username);
    await field(dialog, "Password").fill(fake.main.password);
    await button(dialog, "Test and switch").click();
    await expect(dialog).toBeHidden();
  });
});
