/** @type {import("next").NextConfig} */
const config = {
  poweredByHeader: false,
  agentRules: false,
  // Each loads a binary from beside its own code.
  serverExternalPackages: ["libsql", "minijinja-js"],
  outputFileTracingRoot: import.meta.dirname,
  // Built-in blueprints, and the script of a module's thread, are read from disk.
  outputFileTracingIncludes: {
    "/*": [
      "./forms/blueprints/**/*.yaml",
      "./lib/providers/modules/worker.mjs",
    ],
  },
  turbopack: { root: import.meta.dirname },
  // `npm run typecheck` does this, and start-up should not wait for it.
  typescript: { ignoreBuildErrors: true },
  // Browsers ask for it while a navigation has taken the icon's link away.
  rewrites: async () => [{ source: "/favicon.ico", destination: "/icon.svg" }],
  headers: async () => [
    {
      source: "/:path*",
      headers: [
        { key: "X-Content-Type-Options", value: "nosniff" },
        { key: "Referrer-Policy", value: "same-origin" },
      ],
    },
  ],
};

export default config;
