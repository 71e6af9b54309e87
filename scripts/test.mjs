import { ensureChromium } from "./chromium.mjs";
import { bin, build, install, main, run } from "./prepare.mjs";

const projects = (names) => names.map((name) => `--project=${name}`);

const vitest = (...names) => run(bin("vitest"), ["run", ...projects(names)]);

function playwright(...names) {
  const env = { CHROMIUM_PATH: ensureChromium() };
  run(bin("playwright"), ["test", ...projects(names)], env);
}

function testAlone() {
  vitest("pure", "standalone");
  build();
  playwright("standalone");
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
    vitest("servers");
    playwright("servers");
  } finally {
    ceph("stop", ".cache/ceph");
    postgres("stop");
  }
}

await main(() => {
  install();
  if (process.argv.includes("--servers")) testWithServers();
  else testAlone();
});
