import { gzipSync } from "node:zlib";
import { editable, expect, field, test } from "../browser/fixtures";
import { largeFileStorage } from "../large-spec";

const KEYSTROKES = 60;

const lifecycle = (rules) => ({
  lifecycle: Array.from({ length: rules }, (_, index) => ({
    ID: `rule-${index}`,
    Status: "Enabled",
    Filter: { Prefix: `data/${index}/` },
    Expiration: { Days: 30 },
  })),
});

const shares = (count, entries) => ({
  name: `${count} shares × ${entries} entries`,
  start: ["file-storage", largeFileStorage(count, entries), "shares"],
  label: "Name, ACL entry 2",
});

const CASES = [
  shares(3, 3),
  shares(25, 10),
  shares(255, 50),
  {
    name: "1,000 lifecycle rules",
    start: ["bucket", lifecycle(1000), "lifecycle"],
    label: "Prefix",
  },
];

for (const { name, start, label } of CASES) {
  test(name, async ({ page, context, workspace }) => {
    await workspace.open(...start);
    const devtools = await context.newCDPSession(page);
    await devtools.send("Performance.enable", { timeDomain: "threadTicks" });
    async function metric(wanted) {
      const { metrics } = await devtools.send("Performance.getMetrics");
      return metrics.find(({ name }) => name === wanted).value;
    }

    // A reload would count what the first page is still fetching.
    const url = page.url();
    await page.goto("about:blank");
    const scripts = [];
    page.on("response", (response) => {
      if (response.url().endsWith(".js")) scripts.push(response.body());
    });
    await devtools.send("Network.setCacheDisabled", { cacheDisabled: true });
    await page.goto(url);
    await editable(page);
    const openTime = await page.evaluate(() => performance.now());
    const gzipped = (await Promise.all(scripts)).reduce(
      (sum, body) => sum + gzipSync(body).length,
      0,
    );

    await page
      .getByRole("listitem")
      .getByRole("button", { expanded: false })
      .first()
      .click();
    await field(page, label).pressSequentially("warm");
    await expect(page.getByText("Draft saved")).toBeVisible();

    const before = await metric("TaskDuration");
    for (let count = 0; count < KEYSTROKES; count++) {
      await page.keyboard.press(count % 2 === 0 ? "x" : "Backspace");
      await page.waitForTimeout(80);
    }
    await page.waitForTimeout(500);
    const cpu = ((await metric("TaskDuration")) - before) * 1000;
    await devtools.send("HeapProfiler.collectGarbage");

    console.log(
      [
        name,
        `keystroke ${(cpu / KEYSTROKES).toFixed(1)} ms`,
        `open ${openTime.toFixed(0)} ms`,
        `heap ${((await metric("JSHeapUsedSize")) / 1e6).toFixed(0)} MB`,
        `scripts ${(gzipped / 1000).toFixed(0)} kB`,
      ].join(" | "),
    );
  });
}
