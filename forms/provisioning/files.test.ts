import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { editEnvFile, readEnvFile } from "./env-file";
import { files, starterFiles } from "./files";
import { formats } from "./formats";
import { starterSpec } from "./layers";

const read = (text, filename = "", into?) =>
  formats.read({ bytes: new TextEncoder().encode(text), filename, into });

it("starts with a file for each TOML layer", () => {
  expect(Object.keys(starterFiles())).toHaveLength(7);
  expect(files.read(starterFiles())).toEqual(starterSpec());
});

it("changes only the value that was edited", () => {
  const current = {
    "config.dev.toml": "# Slow VPN\n[http]\ntimeout   = 30 # seconds\n",
    "config.toml": "# Nothing yet\n",
  };
  expect(files.write({ dev: { http: { timeout: 45 } } }, "x", current)).toEqual(
    {
      ...current,
      "config.dev.toml": "# Slow VPN\n[http]\ntimeout   = 45 # seconds\n",
    },
  );
});

it("names the file and the line that cannot be read", () => {
  expect(() => files.read({ ".provisioning.toml": "a = 1\nb =" })).toThrow(
    /^.provisioning.toml cannot be read. Line 2/,
  );
  expect(() => files.read({ "provisioning.env": "A=1\nB='x" })).toThrow(
    /Line 2, column 1: Write this line as/,
  );
});

describe("importing", () => {
  it.each([
    ["config.defaults.toml", "defaults"],
    ["config.toml", "user"],
    ["provisioning.toml", "project"],
    [".provisioning.toml", "dotfile"],
    ["infra.provisioning.toml", "project"],
    ["infra..provisioning.toml", "dotfile"],
    ["Config.Prod.toml", "prod"],
    ["", "project"],
  ])("puts %j into %s", (filename, layer) => {
    expect(read("a = 1", filename).spec).toEqual({ [layer]: { a: 1 } });
  });

  it("lets the user choose another layer", () => {
    const { spec } = read("a = 1", "config.toml", "config.dev.toml");
    expect(spec).toEqual({ dev: { a: 1 } });
    expect(() => read("a = 1", "", "staging")).toThrow("Choose one of");
  });

  it("takes a whole spec, and only its own variables from a .env file", () => {
    expect(read('{"dev": {"a": 1}}').spec).toEqual({ dev: { a: 1 } });
    expect(read("HOME=/x\nexport PROVISIONING_A=1 # one", ".env")).toEqual({
      spec: { variables: { PROVISIONING_A: "1" } },
      warnings: [expect.stringContaining("`HOME`")],
    });
  });
});

describe("the variables' file", () => {
  const text = '# Mine\r\nexport A = a b#c  # why\r\nB="x\\"y"\r\nC= # none';

  it("is edited in place", () => {
    expect(readEnvFile(text)).toEqual({ A: "a b#c", B: 'x"y', C: "" });
    expect(editEnvFile(text, { A: "it's $HOME", C: "1", D: "2" })).toBe(
      "# Mine\r\nexport A = 'it'\\''s $HOME'  # why\r\nC=1 # none\r\nD=2\r\n",
    );
  });

  it("holds any text", () => {
    const value = fc.string({ unit: fc.constantFrom(..."a '\"\\\n\r#$=") });
    const wanted = fc.dictionary(fc.constantFrom("A", "B", "C", "D"), value);
    fc.assert(
      fc.property(wanted, (values) => {
        expect(readEnvFile(editEnvFile(text, values))).toEqual({ ...values });
      }),
    );
  });

  it("refuses a long line that it cannot read, without searching for ever", () => {
    const line = `A=${" ".repeat(100_000)}"${"a#".repeat(50_000)}`;
    expect(() => readEnvFile(line)).toThrow("NAME=value");
    expect(() => readEnvFile(`${" ".repeat(100_000)}!`)).toThrow("NAME=value");
  });
});
