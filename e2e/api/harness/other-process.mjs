// A second Formwork on the same data, for tests that kill it. It makes the API
// calls that it is sent, and reports nothing back.
import { once } from "node:events";
import { createViteServer } from "vitest/node";

const [[calls], vite] = await Promise.all([
  once(process, "message"),
  createViteServer({
    configFile: "vitest.config.mjs",
    server: { middlewareMode: true, ws: false, watch: null },
    optimizeDeps: { noDiscovery: true },
  }),
]);
process.on("disconnect", () => process.exit());

const { handleApi } = await vite.ssrLoadModule("/lib/server/api/handle.ts");
for (const { url, ...options } of calls) {
  void handleApi(new Request(url, options));
}
