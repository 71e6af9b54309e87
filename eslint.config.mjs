import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const UI = ["@/app/*", "@/components/*", "react", "react-dom", "next/*"];
const SERVER = ["@/lib/server/*", "@/lib/providers/*"];
const BACK_END = [...SERVER, "@/lib/render/*", "node:*"];

/** Imports point one way; see docs/architecture.md. */
function layer(files, forbidden, { allowTypeImports = false } = {}) {
  const patterns = [
    { group: forbidden, allowTypeImports, message: "Imports point one way." },
    { group: ["../../*"], message: "Import other layers through @/." },
  ];
  return {
    files,
    ignores: ["**/*.test.ts"],
    rules: {
      "@typescript-eslint/no-restricted-imports": ["error", { patterns }],
    },
  };
}

export default defineConfig(
  { ignores: [".next", ".cache", ".formwork", "test-results", "*.d.ts"] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/no-unused-vars": [
        "error",
        { ignoreRestSiblings: true },
      ],
    },
  },
  { files: ["{app,components}/**"], ...reactHooks.configs.flat.recommended },
  layer(
    ["lib/patch/**"],
    [
      ...UI,
      ...BACK_END,
      "@/forms/*",
      "@/lib/formats/*",
      "@/lib/layers/*",
      "@/lib/schema/*",
    ],
  ),
  layer(
    ["lib/schema/**"],
    [...UI, ...BACK_END, "@/forms/*", "@/lib/formats/*", "@/lib/layers/*"],
  ),
  layer(["lib/layers/**"], [...UI, ...BACK_END, "@/forms/*"]),
  layer(
    ["lib/formats/**"],
    [...UI, ...BACK_END, "@/forms/*", "@/lib/layers/*"],
  ),
  layer(["lib/blueprints/**"], [...UI, ...BACK_END, "@/forms/*"]),
  layer(["lib/render/**"], [...UI, ...SERVER, "@/forms/*"]),
  layer(["lib/extensions/**"], [...UI, ...SERVER]),
  layer(["forms/**"], [...UI, ...BACK_END]),
  layer(["lib/providers/**"], [...UI, "@/lib/server/*"]),
  layer(["lib/server/**"], UI),
  layer(["components/**"], ["@/app/*", ...BACK_END], {
    allowTypeImports: true,
  }),
);
