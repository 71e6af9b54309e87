import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const UI = ["@/app/*", "@/components/*", "react", "react-dom", "next/*"];
const SERVER = ["@/lib/server/*", "@/lib/providers/*"];
const BACK_END = [...SERVER, "@/lib/render/*", "node:*"];

/** Each may import only those before it. */
const PURE = [
  "lib/patch",
  "lib/schema",
  "lib/formats",
  "lib/layers",
  "lib/blueprints",
  "forms",
];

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
  ...PURE.map((folder, index) => {
    const above = PURE.slice(index + 1).map((other) => `@/${other}/*`);
    return layer(
      [`${folder}/**`],
      [...UI, ...BACK_END, "@/lib/extensions/*", ...above],
    );
  }),
  layer(["lib/render/**"], [...UI, ...SERVER, "@/forms/*"]),
  layer(["lib/extensions/**"], [...UI, ...SERVER]),
  layer(["lib/providers/**"], [...UI, "@/lib/server/*"]),
  layer(["lib/server/**"], UI),
  layer(
    ["components/**"],
    ["@/app/*", "@/lib/extensions/folder", ...BACK_END],
    {
      allowTypeImports: true,
    },
  ),
);
