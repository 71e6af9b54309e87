import { describe, expect, it } from "vitest";
import { merge } from "@/lib/patch/merge";
import { describeChanges } from "@/lib/schema/describe";
import { bucketForm } from "..";
import { openEditor } from "@/e2e/bucket-editor";
import { describeStatement } from "./describe";
import { writeGrid } from "./grid";

const { root } = bucketForm;
const principal = "arn:aws:iam:::user/ci";
const statement = (changes) =>
  JSON.parse(
    JSON.stringify({
      Effect: "Allow",
      Principal: "*",
      Action: "s3:GetObject",
      Resource: "arn:aws:s3:::assets/*",
      ...changes,
    }),
  );
const spec = (Statement, rest) => ({
  policy: { Version: "2012-10-17", Statement, ...rest },
});
const granting = (...grants) => ({
  policy: writeGrid({ grants }, undefined, { name: "assets" }),
});
const addRow = (editor, value) =>
  editor.edit({ op: "insert", at: ["policy", "view", "grants"], value });

describe("a policy", () => {
  it.each([
    [{ Effect: "allow" }, "Effect"],
    [{ Effect: undefined }, "Effect"],
    [{ Principal: undefined }, "Principal"],
    [{ Principal: principal }, "Principal"],
    [{ Action: [] }, "Action"],
    [{ NotAction: "s3:*" }, "NotAction"],
    [{ Resource: undefined }, "Resource"],
    [{ Resource: 7 }, "Resource"],
    [{ Condition: { Bool: true } }, "Condition/Bool"],
  ])("is refused for a statement with %o", (changes, pointer) => {
    const bad = statement(changes);
    expect(openEditor(spec([bad])).pointers()).toEqual([
      `/policy/Statement/0/${pointer}`,
    ]);
    expect(openEditor(spec(bad)).pointers()).toEqual([
      `/policy/Statement/${pointer}`,
    ]);
  });

  it.each([
    ["no statements", { policy: {} }, "/Statement"],
    ["text for statements", spec("x"), "/Statement"],
    ["an unknown version", spec([statement()], { Version: "1" }), "/Version"],
    [
      "one Sid twice",
      spec([statement({ Sid: "A" }), statement({ Sid: "A" })]),
      "/Statement/1/Sid",
    ],
    ["over 20 KB", spec([statement({ Sid: "é".repeat(10_240) })]), ""],
  ])("is refused for %s", (_, given, pointer) => {
    expect(openEditor(given).pointers()).toEqual([`/policy${pointer}`]);
  });

  it.each([
    ["a lone statement and no version", { policy: { Statement: statement() } }],
    ["blank Sids", spec([statement({ Sid: "" }), statement({ Sid: "" })])],
    [
      "a Sid with spaces",
      spec([statement({ Sid: "Read it all" })], { ID: "null" }),
    ],
    [
      "a service",
      spec([
        statement({
          Principal: { Service: "logging.s3.amazonaws.com" },
          Condition: { Bool: { a: true } },
        }),
      ]),
    ],
    [
      "inverted members",
      spec([
        {
          Effect: "Deny",
          NotPrincipal: { AWS: [principal] },
          NotAction: "s3:Get*",
          NotResource: ["*"],
        },
      ]),
    ],
  ])("opens and saves unchanged with %s", (_, given) => {
    const editor = openEditor(given).set("versioning", "Enabled");
    expect(editor.issues()).toEqual([]);
    expect(editor.spec().policy).toBe(given.policy);
  });

  it("warns of the ARN that Ceph takes for everyone", () => {
    const given = spec([
      statement({ Principal: { AWS: "arn:aws:iam:::root" } }),
    ]);
    expect(openEditor(given).issues()).toMatchObject([
      { severity: "warning", message: expect.stringContaining("everyone") },
    ]);
  });

  it("keeps half-typed JSON, and says where it stops", () => {
    const editor = openEditor({ policy: '{\n"a" 1}' }).set(
      "policy/view/publicRead",
      true,
    );
    expect(editor.spec().policy).toBe('{\n"a" 1}');
    expect(editor.issues()[0].message).toContain("line 2, column 5");
  });

  it("is unchanged by a server's rewriting", () => {
    const sent = spec(
      statement({
        Action: ["s3:PutObject", "s3:GetObject"],
        Condition: { Bool: { a: true } },
      }),
    );
    const stored = spec(
      [
        statement({
          Sid: "",
          Principal: { AWS: ["*"] },
          Action: ["s3:GetObject", "s3:PutObject"],
          Condition: { Bool: { a: ["true"] } },
        }),
      ],
      { ID: "null" },
    );
    expect(describeChanges(root, sent, stored)).toEqual([]);
  });

  it("keeps the statements that two people add, each as it was written", () => {
    const [mine, theirs] = [
      granting({ principal, role: "reader" }),
      spec(statement()),
    ];
    const merged = merge(root.shape, { base: {}, mine, theirs }, () =>
      expect.unreachable(),
    );
    expect(merged.policy.Statement).toHaveLength(3);
    expect(merged.policy.Statement).toEqual(
      expect.arrayContaining([...mine.policy.Statement, statement()]),
    );
  });

  it("has a conflict when two people edit one statement", () => {
    const [base, mine, theirs] = [
      {},
      { Action: "s3:*" },
      { Resource: "*" },
    ].map((changes) => spec([statement({ Sid: "A", ...changes })]));
    const conflicts = [];
    merge(root.shape, { base, mine, theirs }, ({ path }) => {
      conflicts.push(path);
      return "mine";
    });
    expect(conflicts).toEqual([["policy", "Statement", 0]]);
  });
});

describe("statements in words", () => {
  it("name what a new grant allows", () => {
    const after = granting({ principal, role: "reader", prefix: "docs/" });
    expect(
      describeChanges(root, {}, after).map((change) => change.after),
    ).toEqual([
      `Allow \`${principal}\` to list \`docs/\``,
      `Allow \`${principal}\` to read \`docs/\``,
    ]);
  });

  it("spell out what the grid cannot express", () => {
    expect(describeStatement(statement())).toBe(
      "Allow everyone to read all objects",
    );
    const deny = statement({
      Effect: "Deny",
      Action: undefined,
      NotAction: "s3:Get*",
      Condition: { Bool: { a: "false" } },
    });
    expect(describeStatement(deny)).toBe(
      'Forbid everyone to use every action except `s3:Get*` on `arn:aws:s3:::assets/*`, if `{"Bool":{"a":["false"]}}`',
    );
  });
});

describe("a row of the grid", () => {
  it.each([
    [{ principal: undefined }, "principal"],
    [{ principal: "deploy" }, "principal"],
    [{ principal: "*" }, "principal"],
    [{ principal: "arn:aws:iam:::root" }, "principal"],
    [{ principal: "arn:aws:iam:::user/*" }, "principal"],
    [{ prefix: "a/*/b" }, "prefix"],
    [{ prefix: "${aws:username}/" }, "prefix"],
  ])("with %o is an error on its cell, and grants nothing", (row, cell) => {
    const editor = addRow(openEditor({}), {
      principal,
      role: "reader",
      ...row,
    });
    expect(editor.issues()).toMatchObject([
      {
        severity: "error",
        address: ["policy", "view", "grants", expect.any(String), cell],
      },
    ]);
    expect(editor.spec()).toEqual({});
  });

  it("may not repeat another's principal and prefix", () => {
    const editor = openEditor(granting({ principal, role: "reader" }));
    expect(
      addRow(editor, { principal, role: "writer" }).issues()[0].message,
    ).toContain("Another row");
  });

  it("needs the bucket's name", () => {
    const editor = addRow(openEditor({}, undefined, {}), {
      principal,
      role: "reader",
    });
    expect(editor.issues()[0].message).toContain("Name the bucket");
  });

  it("warns of a leading slash on its cell, with a fix", () => {
    const row = { principal, role: "writer" };
    const editor = openEditor(granting({ ...row, prefix: "/docs/" }));
    expect(editor.issues()).toMatchObject([
      {
        severity: "warning",
        address: ["policy", "view", "grants", "0", "prefix"],
      },
    ]);
    expect(editor.fix().spec()).toEqual(granting({ ...row, prefix: "docs/" }));
  });
});
