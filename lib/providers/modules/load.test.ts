import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import ts from "typescript";
import { expect, onTestFinished, test } from "vitest";
import { GUIDE_MODULE, writeFiles } from "@/e2e/provider-guide";
import { loadModules } from "./load";

async function folderWith(files) {
  const folder = await mkdtemp(path.join(tmpdir(), "formwork-modules-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  await writeFiles(folder, files);
  return folder;
}

const changed = (from, to) => ({
  "flagpole.mjs": GUIDE_MODULE.replace(from, to),
});

test("the guide's module fits the declaration file, which needs no other", async () => {
  const declarations = "formwork-provider.d.ts";
  const folder = await folderWith({
    [declarations]: await readFile(`public/${declarations}`, "utf8"),
    "flagpole.mjs": GUIDE_MODULE,
    "wrong.mjs": GUIDE_MODULE.replace('phase: "ready"', 'phase: "fine"'),
  });
  const files = ["flagpole.mjs", "wrong.mjs"].map((f) => path.join(folder, f));
  const program = ts.createProgram(files, {
    strict: true,
    allowJs: true,
    noEmit: true,
    module: ts.ModuleKind.NodeNext,
    lib: ["lib.es2020.d.ts", "lib.webworker.d.ts"],
    types: [],
    skipDefaultLibCheck: true,
  });
  const faulty = ts.getPreEmitDiagnostics(program).map((d) => d.file?.fileName);
  expect(faulty).toEqual([files[1]]);
});

test("a module may be a folder, and files that are no modules are ignored", async () => {
  const folder = await folderWith({
    "flagpole/index.mjs": 'export { default } from "./main.mjs";',
    "flagpole/main.mjs": GUIDE_MODULE,
    "formwork-provider.d.ts": "",
    "README.md": "",
    ".hidden.mjs": "",
    "node_modules/other/index.js": "",
  });
  const [found, ...others] = await loadModules(folder);
  found.working?.thread.stop();
  expect(found).toMatchObject({ file: "flagpole/index.mjs", faults: [] });
  expect(others).toEqual([]);
});

test.each([
  ["SyntaxError", { "a.mjs": "\nexport default {;" }],
  ["Error: No licence", { "a.mjs": '\nthrow new Error("No licence");' }, 2],
  ["'b.mjs' imported from a.mjs", { "a.mjs": 'import "./b.mjs";' }],
  ["stopped before it had loaded", { "a.mjs": "process.exit(1);" }],
  ["`export default`", { "a.mjs": "export const name = 'a';" }],
  ["built-in provider is named `s3`", { "s3.mjs": GUIDE_MODULE }],
  ["lower-case letters", { "My Flags.mjs": GUIDE_MODULE }],
  ["Name it `flagpole.mjs`", { "flagpole.js": GUIDE_MODULE }],
  ["missing", { "a/main.mjs": GUIDE_MODULE }],
  ["Remove one", { "a.mjs": "", "a/index.mjs": "" }],
  ["Make it `other`", { "other.mjs": GUIDE_MODULE }],
  ["version 1 of", changed("apiVersion: 1", "apiVersion: 2")],
  ["flags.delete`: Make this a function", changed("delete:", "remove:")],
  ['"writeonly"', changed("writeOnly", "writeonly")],
  ["no setting `url`", changed('["endpoint"]', '["url"]')],
  ["leave out the secret `token`", changed('["endpoint"]', '["token"]')],
  ["a secret has neither", changed("writeOnly", 'default: "a", writeOnly')],
  ["default`: Enter a URL", changed("format:", 'default: "a", format:')],
])("a broken module is reported: %s", async (words, files, line?) => {
  const folder = await folderWith(files);
  const [{ faults, working }] = await loadModules(folder);
  expect(working).toBeUndefined();
  expect(faults[0].message).toContain(words);
  expect(faults[0].message).not.toContain(folder);
  if (line) expect(faults[0].line).toBe(line);
});

test("a module that never finishes loading is given up on", async () => {
  const folder = await folderWith({ "a.mjs": "for (;;);" });
  const [{ faults }] = await loadModules(folder, 200);
  expect(faults).toEqual([{ message: "It did not finish loading." }]);
});
