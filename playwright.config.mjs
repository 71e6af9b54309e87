import { defineConfig } from "@playwright/test";

export default defineConfig({
  projects: [
    { name: "standalone", testDir: "e2e/browser" },
    { name: "servers", testDir: "e2e/servers" },
    { name: "bench", testDir: "e2e/bench" },
  ],
  testMatch: "*.spec.ts",
  timeout: 120_000,
  expect: { timeout: 15_000 },
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  use: {
    viewport: { width: 1440, height: 900 },
    actionTimeout: 20_000,
    screenshot: "only-on-failure",
    launchOptions: {
      executablePath: process.env.CHROMIUM_PATH || undefined,
      args: ["--disable-gpu", "--disable-quic"],
    },
  },
});
