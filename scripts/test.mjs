import { ensureChromium } from "./chromium.mjs";
import { bin, build, install, main, run } from "./prepare.mjs";

function test(project) {
  run(bin("vitest"), ["run", "--project", project]);
  build();
  const env = { CHROMIUM_PATH: ensureChromium() };
  run(bin("playwright"), ["test", "--project", project], env);
}

function testWithServers() {
  const ceph = (...args) => run("e2e/servers/ceph-s3", args);
  ceph("start", ".cache/ceph", process.env.CEPH_PORT ?? "17480");
  try {
    test("servers");
  } finally {
    ceph("stop", ".cache/ceph");
  }
}

await main(() => {
  install();
  if (process.argv.includes("--servers")) testWithServers();
  else test("standalone");
});
