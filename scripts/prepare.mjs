// Uses only Node itself: it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

export const root = path.dirname(import.meta.dirname);

export const bin = (name) => path.join(root, "node_modules", ".bin", name);

process.env.NEXT_TELEMETRY_DISABLED = "1";

/** Runs a command in the project, and throws if it fails. */
export function run(command, args, env = {}) {
  const { status, error } = spawnSync(command, args, {
    cwd: root,
    stdio: ["ignore", "inherit", "inherit"],
    env: { ...process.env, ...env },
  });
  if (status !== 0) {
    const name = [path.basename(command), ...args].join(" ");
    throw new Error(`\`${name}\` failed. ${error?.message ?? ""}`);
  }
}

/** Ends with the message alone: a stack trace would bury the real output. */
export async function main(work) {
  try {
    await work();
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  }
}

function* filesUnder(entry) {
  if (!fs.existsSync(entry) || entry.endsWith(".test.ts")) return;
  if (!fs.statSync(entry).isDirectory()) return yield entry;
  for (const name of fs.readdirSync(entry).sort()) {
    yield* filesUnder(path.join(entry, name));
  }
}

/** Does `work` unless `stamp` says that it was done for these very inputs. */
function whenChanged(stamp, inputs, work) {
  const hash = createHash("sha256");
  for (const input of inputs) {
    for (const file of filesUnder(path.join(root, input))) {
      hash.update(path.relative(root, file)).update(fs.readFileSync(file));
    }
  }
  const digest = hash.digest("hex");
  const file = path.join(root, stamp);
  if (fs.existsSync(file) && fs.readFileSync(file, "utf8") === digest) return;
  fs.rmSync(file, { force: true });
  work();
  fs.writeFileSync(file, digest);
}

export function install() {
  whenChanged("node_modules/.installed", ["package-lock.json"], () => {
    console.log("Installing dependencies…");
    run("npm", ["ci", "--include=dev", "--no-audit", "--no-fund"]);
  });
}

export function build() {
  const inputs = [
    ...["app", "components", "forms", "lib", "public"],
    ...[
      "instrumentation.ts",
      "proxy.ts",
      "next.config.mjs",
      "package-lock.json",
    ],
  ];
  whenChanged(".next/built", inputs, () => {
    console.log("Building Formwork…");
    run(bin("next"), ["build"], { NODE_ENV: "production" });
  });
}
