import { pathToFileURL } from "node:url";
import { bin, build, install, main, root } from "./prepare.mjs";

await main(async () => {
  const dev = process.argv.includes("--dev");
  install();
  if (!dev) build();

  const host = process.env.FORMWORK_HOST || "127.0.0.1";
  const port = process.env.PORT || "3000";
  // In this process rather than a child, so that signals reach the server.
  const args = [dev ? "dev" : "start", root, "-H", host, "-p", port];
  process.argv = [process.execPath, bin("next"), ...args];
  await import(pathToFileURL(bin("next")).href);
});
