import { generateKeyPairSync } from "node:crypto";
import { describe, expect, test } from "vitest";
import { located, openForm } from "@/e2e/form-editor";
import { describeChanges } from "@/lib/schema/describe";
import { validate } from "@/lib/schema/validate";
import { validateChange } from "@/lib/schema/validate-change";
import { applicationForm, projectConfigForm } from ".";
import { checkPrivateKey } from "./private-key";

const { root } = applicationForm;
const reference = (digit) => `secret://${digit.repeat(24)}`;
const login = { username: reference("1"), password: reference("2") };
const git = { url: "https://git.test/team/shop.git", revision: "main" };

describe("a private key", () => {
  const rsa = generateKeyPairSync("rsa", { modulusLength: 1024 }).privateKey;
  const pem = (type, options) =>
    rsa.export({ format: "pem", type, ...options });
  const locked = { cipher: "aes-128-cbc", passphrase: "open" };
  const openssh = (cipher) =>
    [
      "-----BEGIN OPENSSH PRIVATE KEY-----",
      btoa(
        `openssh-key-v1\0\0\0\0${String.fromCharCode(cipher.length)}${cipher}`,
      ),
      "-----END OPENSSH PRIVATE KEY-----",
    ].join("\n");

  test.each([
    ["PKCS #8", pem("pkcs8")],
    ["OpenSSH", openssh("none")],
    ["padded with space", `\n  ${pem("pkcs1")}\n`],
    ["with Windows line breaks", pem("pkcs1").replaceAll("\n", "\r\n")],
  ])("is accepted: %s", (_, key) => {
    expect([...checkPrivateKey(key)]).toEqual([]);
  });

  test.each([
    ["blank", " \n", /whole key/],
    ["cut short", pem("pkcs8").slice(0, 200), /whole key/],
    ["on one line", pem("pkcs8").replaceAll("\n", " "), /line breaks/],
    ["not base64", pem("pkcs8").replace("\nM", "\n!"), /whole key/],
    ["public", "ssh-ed25519 AAAAC3Nza deploy", /public key/],
    ["twice", pem("pkcs8").repeat(2), /one key/],
    ["encrypted PKCS #8", pem("pkcs8", locked), /encrypted/],
    ["encrypted PKCS #1", pem("pkcs1", locked), /encrypted/],
    ["encrypted OpenSSH", openssh("aes256-ctr"), /encrypted/],
  ])("is refused: %s", (_, key, message) => {
    expect([...checkPrivateKey(key)][0].message).toMatch(message);
  });
});

describe("the git source", () => {
  const faults = (changes) =>
    located(validate(root, { git: { ...git, ...changes } }, {}));

  test.each([
    ["git@git.test:team/shop.git", { privatekey: reference("3") }],
    ["ssh://git@git.test:2222/shop.git", { privatekey: reference("3") }],
    ["git.test/team/shop", login],
    [git.url, { fromSecret: { name: "shared" } }],
  ])("%s is accepted with fitting credentials", (url, auth) => {
    expect(faults({ url, auth })).toEqual([]);
  });

  test.each([
    [{ url: "shop" }, "/git/url"],
    [{ url: "git@git.test:shop.git", auth: login }, "/git/url"],
    [{ auth: { privatekey: reference("3") } }, "/git/url"],
    [{ auth: { username: reference("1") } }, "/git/auth/password"],
    [{ auth: { ...login, fromSecret: { name: "shared" } } }, "/git/auth"],
  ])("%j is refused at %s", (changes, pointer) => {
    expect(faults(changes)).toEqual([`error ${pointer}`]);
  });

  test("a password in the address is refused, and not repeated", () => {
    const spec = { git: { ...git, url: "https://me:hunter2@git.test/a.git" } };
    const issues = validate(root, spec, {});
    expect(issues).toMatchObject([
      { fix: { value: "https://git.test/a.git" } },
    ]);
    const words = [issues, describeChanges(root, {}, spec)];
    expect(JSON.stringify(words)).not.toContain("hunter2");
  });

  test.each([
    ["https://GIT.test/other.git", false],
    ["https://other.test/team/shop.git", true],
    ["https://git.test:8443/team/shop.git", true],
    ["http://git.test/team/shop.git", true],
  ])("moving to %s asks for the credentials again: %s", (url, asks) => {
    const form = openForm(root, { git: { ...git, auth: login } });
    const errors = () =>
      located(form.issues()).filter((line) => /^error/.test(line));
    form.set("git url", url);
    expect(errors()).toEqual(
      asks ? ["error /git/auth/username", "error /git/auth/password"] : [],
    );
    form.set("git auth branches login username", reference("3"));
    form.set("git auth branches login password", reference("4"));
    expect(errors()).toEqual([]);
  });

  test("an existing Secret does not follow the address to another host", () => {
    const auth = { fromSecret: { name: "shared" } };
    const form = openForm(root, { git: { ...git, auth } });
    form.set("git url", "https://other.test/shop.git");
    expect(located(form.issues())).toEqual(["error /git/auth/fromSecret/name"]);
  });
});

describe("the build", () => {
  const on = { dockerfileBuild: { enabled: true } };
  const edit = (before, after) =>
    located(validateChange(root, before, after, {}));

  test("a Dockerfile build is chosen once, on creation", () => {
    expect(edit(undefined, on)).toEqual([]);
    expect(edit({}, on)).toEqual(["error /dockerfileBuild/enabled"]);
    expect(edit(on, {})).toEqual(["error /dockerfileBuild/enabled"]);
    const moved = { enabled: true, dockerfilePath: "ops/Dockerfile" };
    expect(edit(on, { dockerfileBuild: moved })).toEqual([]);
  });

  test("a Dockerfile build takes no language", () => {
    expect(edit(on, { ...on, language: "ruby" })).toEqual(["error /language"]);
    expect(edit(on, { ...on, language: "" })).toEqual([]);
  });
});

describe("consequences", () => {
  const of = (before, after) =>
    applicationForm
      .consequences({ git, ...before }, { git, ...after }, {})
      .map(({ effect, message }) => `${effect}: ${message}`);
  const key = { name: "KEY", value: "old" };
  const secret = { name: "KEY", value: reference("1"), sensitive: true };
  const job = { name: "mail", command: "send" };

  test.each([
    [{ enableBasicAuth: true }, { enableBasicAuth: false }, /^widens/],
    [{ enableBasicAuth: true }, {}, /^widens.*unless basic auth is inherited/],
    [{}, { enableBasicAuth: false }, /^widens.*even if/],
    [{}, { enableBasicAuth: true }, /^narrows/],
    [{}, { replicas: 0 }, /stops answering/],
    [{ replicas: 0 }, {}, /start again/],
    [{}, { size: "standard-4" }, /billed as `standard-4` \(1.5 CPU, 4 GiB\)/],
    [{ size: "mini" }, { size: "micro" }, /shrinks/],
    [{}, { port: 3000 }, /port 3000/],
    [{}, { healthProbe: { httpGet: { path: "/up" } } }, /restarted/],
    [{}, { deployJob: job }, /before every release/],
    [{ workerJobs: [job] }, {}, /worker job `mail` no longer runs/],
    [{ env: [key] }, {}, /`KEY` is no longer set/],
    [{ env: [secret] }, { env: [key] }, /^widens.*no longer a secret/],
    [{ env: [key] }, { env: [secret] }, /stays readable in the history/],
  ])("the configuration going from %j to %j", (before, after, expected) => {
    expect(of({ config: before }, { config: after })).toEqual([
      expect.stringMatching(expected),
    ]);
  });

  test.each([
    [{}, { paused: true }, /application stops/],
    [{ hosts: ["a.test"] }, {}, /^narrows.*`a.test`/],
    [{}, { hosts: ["a.test"] }, /needs DNS records/],
    [{}, { git: { ...git, url: "git.test/b" } }, /^widens.*secrets included/],
    [{ git: { ...git, auth: login } }, {}, /without credentials/],
    [{}, { basicAuthPasswordChange: "2030-01-01T00:00:00Z" }, /^narrows/],
  ])("the application going from %j to %j", (before, after, expected) => {
    expect(of(before, after)).toEqual([expect.stringMatching(expected)]);
  });

  test("another spelling of unset has none", () => {
    const config = { size: "", port: null, enableBasicAuth: null, env: null };
    const context = { live: true };
    for (const form of [applicationForm, projectConfigForm]) {
      expect(form.consequences({ git, config }, { git }, context)).toEqual([]);
    }
  });

  test("a project's configuration says how far it reaches", () => {
    const after = { config: { replicas: 0 } };
    const context = { live: true, name: "acme-shop" };
    const [reach, stop] = projectConfigForm.consequences({}, after, context);
    expect(reach.message).toMatch(
      /every application.*`acme-shop`.*organisation/,
    );
    expect(stop.message).toMatch(/each inheriting application stops/);
  });
});
