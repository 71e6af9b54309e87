import fs from "node:fs";
import path from "node:path";
import { bin, run } from "./prepare.mjs";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "chrome"];

function onPath(names) {
  return (process.env.PATH ?? "")
    .split(path.delimiter)
    .flatMap((folder) => names.map((name) => path.join(folder, name)))
    .find((file) => fs.existsSync(file));
}

/** The browser's path, or "" for the one that Playwright downloaded itself. */
export function ensureChromium() {
  const setting = process.env.CHROMIUM_PATH;
  if (setting && !fs.existsSync(setting)) {
    throw new Error(`CHROMIUM_PATH is ${setting}, which does not exist.`);
  }
  const found = setting || onPath(NAMES);
  if (found) return found;

  if (process.getuid?.() === 0 && onPath(["apt-get"])) {
    console.log("Chromium was not found. Installing it with apt-get…");
    const quietly = { DEBIAN_FRONTEND: "noninteractive" };
    run("apt-get", ["update", "-qq"]);
    run(
      "apt-get",
      ["install", "-yqq", "--no-install-recommends", "chromium"],
      quietly,
    );
    return onPath(NAMES);
  }
  console.log("Chromium was not found. Downloading it with Playwright…");
  run(bin("playwright"), ["install", "chromium"]);
  return "";
}
