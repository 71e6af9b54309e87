import { expect, test } from "vitest";
import { readGitFile } from "./git-file";

const read = (text) => readGitFile(new TextEncoder().encode(text));

test("a variable's value is text, as it was written", () => {
  const file = "env:\n- {name: A, value: 1.10}\n- name: B\nport: null\n";
  expect(read(file)).toEqual({
    config: {
      env: [
        { name: "A", value: "1.10" },
        { name: "B", value: "" },
      ],
    },
    warnings: [],
  });
});

test("a file from Windows reads the same", () => {
  const bytes = Buffer.from("\ufeffsize: mini\r\nport: 80\r\n", "utf16le");
  expect(readGitFile(bytes).config).toEqual({ size: "mini", port: 80 });
});

test("unknown keys and likely secrets are left out, each with its line", () => {
  const { config, warnings } = read(
    "Replicas: 2\nenv:\n- name: DB\n  value: postgres://u:c4nary@db\n  from: c4nary\n",
  );
  expect(config).toEqual({ env: [{ name: "DB", sensitive: true }] });
  expect(warnings).toEqual([
    "Line 1: `Replicas` is not a setting that Formwork knows, and was left out.",
    "Line 3: `DB` looks like a secret, so its value was not kept.",
    "Line 5: `from` is not a setting that Formwork knows, and was left out.",
  ]);
});

test("a value beyond a documented limit is kept, with a warning", () => {
  const { config, warnings } = read(
    "deployJob:\n  name: a\n  command: b\n  retries: 9\n",
  );
  expect(config.deployJob.retries).toBe(9);
  expect(warnings).toEqual([expect.stringMatching(/^Line 4: .*Retries/)]);
});

test.for([
  ["port: 80\n  size: mini", /^Line 1, .*not valid YAML/],
  ["port: 80\nport: 81", /^Line 2, .*given twice/],
  ["port: 80\nenv:\n  A: b", /^Line 2, .*Environment variables/],
  ["port: 80\nenv:\n- A=b", /^Line 3, /],
  ["env:\n- name: A\n  value: b\n  sensitive: 'yes'", /^Line 4, /],
  ["port: 80\nhealthProbe: /up", /^Line 2, /],
  ["config:\n  port: 80", /none of Deploio's settings/],
  ["", /empty/],
])("%j is refused, with the place and the cause", ([text, message]) => {
  expect(() => read(text)).toThrow(message);
});
