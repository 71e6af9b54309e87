import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { expect, test } from "vitest";
import { standIn } from "@/e2e/stand-in-program";
import { renderExternally } from "./external";

async function run(
  language,
  script,
  { content = "", context = {}, timeLimit } = {},
) {
  const { folder } = await standIn(language, script);
  const env = { PATH: `/nowhere:${folder}` };
  return renderExternally(language, content, context, { env, timeLimit });
}

test("Nickel gets its source and context as files in a private folder, which is then removed", async () => {
  const script = 'pwd; ls -ld . | cut -c1-10; echo "$@"; cat "$4" context.json';
  const given = { content: "{ a = 1 }\n", context: { b: [2] } };
  const { text, repeatable } = await run("nickel", script, given);
  const [folder, ...rest] = text.split("\n");
  expect(rest).toEqual([
    "drwx------",
    "export --format json main.ncl",
    "{ a = 1 }",
    '{"b":[2]}',
  ]);
  expect(existsSync(folder)).toBe(false);
  expect(repeatable).toBe(true);
});

test("KCL gets its context as -D options, with their types, and through no shell", async () => {
  const context = {
    env: "prod",
    n: 2,
    text: "2",
    on: "true",
    list: [1],
    odd: "$(id); 'a'\n",
  };
  const { text } = await run("kcl", `printf '%s\\n' "$@"`, { context });
  expect(text.trimEnd().split("\n-D\n")).toEqual([
    "run\nmain.k",
    "env=prod",
    "n=2",
    'text="2"',
    'on="true"',
    "list=[1]",
    `odd="$(id); 'a'\\n"`,
  ]);
});

test("the program sees none of the server's environment", async () => {
  const { text } = await run("kcl", "env");
  // The stand-in's own shell sets these.
  expect(text.replace(/^(PWD|SHLVL|_)=.*\n/gm, "")).toBe("");
});

test("NICKEL_PATH comes before PATH, and is not passed over if it is wrong", async () => {
  const { folder: PATH } = await standIn("nickel", "echo path");
  const { file } = await standIn("other", "echo chosen");
  const through = (NICKEL_PATH) =>
    renderExternally("nickel", "", {}, { env: { PATH, NICKEL_PATH } });
  expect((await through(file)).text).toBe("chosen\n");
  await expect(through(PATH)).rejects.toThrow(
    "NICKEL_PATH does not name a program",
  );
});

test("a missing program is an error that says how to install it", async () => {
  await expect(renderExternally("kcl", "", {}, { env: {} })).rejects.toThrow(
    /not found\. Install `kcl` .*kcl-lang\.io.*KCL_PATH/,
  );
});

test.each([
  ["its complaint", "echo 'error: unbound' >&2; exit 1", {}, "error: unbound"],
  ["a silent failure", "exit 3", {}, "ended with status 3"],
  ["endless output", "yes", {}, "printed over 5 MB"],
  ["a name that is no option", "", { "a=b": 1 }, "cannot take `a=b`"],
  [
    "a huge context",
    "",
    { a: "a".repeat(3e6) },
    "too large for a command line",
  ],
])("%s is reported", async (_, script, context, reason) => {
  await expect(run("kcl", script, { context })).rejects.toThrow(reason);
});

test("a program that does not end is stopped", async () => {
  await expect(run("nickel", "sleep 600", { timeLimit: 50 })).rejects.toThrow(
    "stopped after 0.05 s",
  );
});

test("what a program leaves running ends with it", async () => {
  const { text } = await run("nickel", "sleep 600 & echo $!");
  const state = () =>
    readFile(`/proc/${Number(text)}/stat`, "utf8").catch(() => ") Z");
  await expect.poll(state).toContain(") Z");
});

test("a source that imports anything but its context may not repeat", async () => {
  const repeats = async (content) =>
    (await run("nickel", "", { content })).repeatable;
  expect(await repeats('import "context.json"')).toBe(true);
  expect(await repeats('import "/srv/base.ncl"')).toBe(false);
});
