import { test } from "../browser/fixtures";
import { largeFileStorage } from "../large-spec";

/** Times calls one after another, after a few to warm up. */
async function report(name, runs, call) {
  const times = [];
  for (let run = -5; run < runs; run++) {
    const start = performance.now();
    await call(run);
    if (run >= 0) times.push(performance.now() - start);
  }
  times.sort((a, b) => a - b);
  const at = (share) => times[Math.ceil(runs * share) - 1].toFixed(0);
  console.log(`${name} | p50 ${at(0.5)} ms | p95 ${at(0.95)} ms`);
}

test("patching the sample bucket", ({ workspace }) =>
  report("PATCH of the sample bucket", 100, (run) =>
    workspace.api("PATCH", "/resources/website-assets", {
      tags: { run: String(run) },
    }),
  ));

test("planning the largest service", async ({ workspace }) => {
  const spec = largeFileStorage(255, 50);
  await workspace.api("POST", "/resources", {
    name: "large",
    kind: "file-storage",
    connection: "local",
    spec,
  });
  await report("Plan at 255 × 50", 20, (run) => {
    spec.shares[100].acl[1].name = `run${run}`;
    return workspace.api("PATCH", "/resources/large?dryRun=true", {
      shares: spec.shares,
    });
  });
});
