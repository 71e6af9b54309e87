import { ensureChromium } from "./chromium.mjs";
import { bin, build, install, main, run } from "./prepare.mjs";

const vitest = (project) => run(bin("vitest"), ["run", "--project", project]);

function test(project) {
  vitest(project);
  build();
  const env = { CHROMIUM_PATH: ensureChromium() };
  run(bin("playwright"), ["test", "--project", project], env);
}

function testWithServers() {
  const ceph = (...args) => run("e2e/servers/ceph-s3", args);
  const postgres = (command) =>
    run("e2e/servers/postgres-server", [
      command,
      process.env.POSTGRES_PORT ?? "17432",
    ]);
  ceph("start", ".cache/ceph", process.env.CEPH_PORT ?? "17480");
  try {
    postgres("start");
    vitest("postgres");
    // Some of its tests start the production server.
    build();
    test("servers");
  } finally {
    ceph("stop", ".cache/ceph");
    postgres("stop");
  }
}

await main(() => {
  install();
  if (process.argv.includes("--servers")) testWithServers();
  else test("standalone");
});
