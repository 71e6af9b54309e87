import { execFileSync } from "node:child_process";
import { parseEnv } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { writeDotenv } from "./dotenv";

test("nested keys and list items become names in capitals", () => {
  const document = {
    http: { timeout: 30, "keep-alive": false, TLSVersion: "" },
    cors: [{ AllowedOrigins: ["https://a.example", "*"] }],
    "2fa": "it's on",
  };
  expect(writeDotenv(document)).toEqual({
    text: `HTTP_TIMEOUT=30
HTTP_KEEP_ALIVE=false
HTTP_TLS_VERSION=
CORS_0_ALLOWED_ORIGINS_0=https://a.example
CORS_0_ALLOWED_ORIGINS_1='*'
_2FA="it's on"
`,
    warnings: [],
  });
});

test.each([
  [{ a: { b: 1 }, a_b: 2 }, "A_B=1\n", "the same name: `/a_b` (`A_B`)"],
  [{ a: null, b: [], c: {} }, "", "`/a`, `/b` and `/c`"],
  [{ 名前: 1 }, "", "needs ASCII letters or digits: `/名前`"],
  [{ a: "it's $HOME" }, "", "no quoting means the same"],
  [{ a: "a\r\nb" }, "", "no quoting means the same"],
  [{ a: "${B}" }, "A='${B}'\n", "even in quotes: `A`"],
  [
    { path: "/srv" },
    "PATH=/srv\n",
    "change a shell that reads the file: `PATH`",
  ],
])("%j is reported", (document, text, warning) => {
  expect(writeDotenv(document)).toEqual({
    text,
    warnings: [expect.stringContaining(warning)],
  });
});

test("a shell and Node's dotenv reader get back every value that is written", () => {
  const unit = fc.constantFrom(..."an é\n\t'\"`$\\#=~*;!(){}&");
  const values = fc.sample(fc.string({ unit, maxLength: 6 }), 1000);
  const { text } = writeDotenv({ v: values });
  const written = text.match(/^V_\d+(?==)/gm);
  const expected = written.map((name) => values[name.slice(2)]);
  expect(written.length).toBeGreaterThan(800);

  const words = written.map((name) => `"$${name}"`).join(" ");
  const input = `${text}printf '%s\\0' ${words}`;
  const printed = execFileSync("sh", { input, encoding: "utf8" });
  expect(printed.split("\0").slice(0, -1)).toEqual(expected);
  const parsed = parseEnv(text);
  expect(written.map((name) => parsed[name])).toEqual(expected);
});
