import { defineConfig } from "vitest/config";

const project = (name, options) => ({
  extends: true,
  test: { name, ...options },
});

export default defineConfig({
  resolve: { alias: { "@": import.meta.dirname } },
  test: {
    // The default leaves a core idle, which on two cores is half.
    maxWorkers: "100%",
    // Importing the server anew for each file takes longer than most files do.
    isolate: false,
    testTimeout: 60_000,
    hookTimeout: 120_000,
    env: { FORMWORK_LOG_LEVEL: "silent" },
    setupFiles: ["e2e/seed-properties.ts"],
    projects: [
      project("pure", {
        include: [
          "{components,forms,lib/blueprints,lib/formats,lib/layers,lib/patch,lib/render,lib/schema}/**/*.test.ts",
        ],
      }),
      project("standalone", {
        include: [
          "lib/{providers,server}/**/*.test.ts",
          "e2e/api/*.test.ts",
          "e2e/conformance/standalone.test.ts",
        ],
      }),
      project("postgres", {
        include: ["e2e/api/*.test.ts"],
        env: { TEST_DATABASE: "postgres" },
      }),
      project("servers", {
        include: ["e2e/servers/*.test.ts", "e2e/conformance/servers.test.ts"],
        isolate: true,
        fileParallelism: false,
      }),
    ],
  },
});
