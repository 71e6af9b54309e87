import {
  apiOf,
  editable,
  expect,
  field,
  reviewAndApply,
  strictTest as test,
} from "../browser/fixtures";
import {
  ADMIN,
  ADMIN_SETTINGS,
  startProductionServer,
} from "../production-server";
import { newDatabase } from "./postgres";
import { startBalancer } from "./replicas-balancer";

const COLLEAGUE = "colleague-browser";

let database, balancer, doomed, survivor;
test.beforeAll(async () => {
  database = await newDatabase();
  balancer = await startBalancer((head) => {
    const ports = [doomed, survivor].map(({ url }) => +new URL(url).port);
    return head.includes(COLLEAGUE) ? ports.reverse() : ports;
  });
  const settings = {
    ...ADMIN_SETTINGS,
    ...database.settings,
    FORMWORK_URL: balancer.url,
  };
  [doomed, survivor] = await Promise.all([
    startProductionServer(settings),
    startProductionServer(settings),
  ]);
});
test.afterAll(async () => {
  await Promise.all([doomed.stop(), survivor.stop(), balancer.close()]);
  await database.drop();
});

const connection = (page) => page.getByRole("status", { name: "Connection" });

test("two people on different replicas lose nothing when one replica is killed", async ({
  page,
  browser,
}) => {
  const api = apiOf(survivor);
  await api("POST", "/workspaces", { name: "team", provider: "local" });
  await api("POST", "/workspaces/team/resources", {
    name: "subject",
    kind: "file-storage",
    connection: "local",
    spec: { labels: ["aa", "bb"].map((key) => ({ key, value: "" })) },
  });
  const { link } = await api("POST", "/workspaces/team/invitations", {
    email: "colleague@example.com",
    role: "editor",
  });

  const theirs = await browser.newPage({ userAgent: COLLEAGUE });
  const post = ({ request }, path, data) =>
    request.post(`${balancer.url}/api/v1${path}`, {
      data,
      failOnStatusCode: true,
    });
  await post(page, "/session", ADMIN);
  await post(theirs, `/join${new URL(link).search}`, {
    password: ADMIN.password,
  });
  for (const editor of [page, theirs]) {
    await editor.goto(`${balancer.url}/w/team/resources/subject/labels`);
    await editable(editor);
    await expect(connection(editor)).toHaveText("Live");
  }

  await field(page, "Value, label 1").fill("before");
  await field(theirs, "Value, label 2").fill("before");
  await expect(field(theirs, "Value, label 1")).toHaveValue("before");
  await expect(field(page, "Value, label 2")).toHaveValue("before");

  const typeOn = (text) =>
    Promise.all(
      [page, theirs].map(({ keyboard }) => keyboard.type(text, { delay: 60 })),
    );
  const streamAgain = page.waitForRequest("**/api/v1/events");
  await Promise.all([
    typeOn(" and while it dies"),
    page.waitForRequest("**/draft/edits").then(() => doomed.stop()),
  ]);
  await streamAgain;
  await typeOn(" and after");

  const value = "before and while it dies and after";
  for (const editor of [page, theirs]) {
    await expect(connection(editor)).toHaveText("Live");
    await expect(field(editor, "Value, label 1")).toHaveValue(value);
    await expect(field(editor, "Value, label 2")).toHaveValue(value);
  }
  await reviewAndApply(page);
  const { spec } = await api("GET", "/workspaces/team/resources/subject");
  expect(spec.labels).toEqual(["aa", "bb"].map((key) => ({ key, value })));
  await theirs.close();
});
