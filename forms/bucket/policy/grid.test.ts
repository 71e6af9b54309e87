import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { openEditor } from "@/e2e/bucket-editor";
import { readGrid, writeGrid } from "./grid";

const context = { name: "assets" };
const user = (name) => `arn:aws:iam::123456789012:user/${name}`;
const read = (policy) => readGrid(policy, context);
const write = (grants, policy, publicRead = false) =>
  writeGrid({ publicRead, grants }, policy, context);
const reader = { principal: user("ci"), role: "reader", prefix: "docs/" };

const grant = fc.record(
  {
    principal: fc.constantFrom(
      user("ci"),
      user("app"),
      "arn:aws:iam:::user/other",
    ),
    role: fc.constantFrom("reader", "writer"),
    prefix: fc.constantFrom("docs/", "docs", "a b/é/", "$"),
  },
  { requiredKeys: ["principal", "role"], noNullPrototype: true },
);
const grid = fc.record({
  publicRead: fc.boolean(),
  grants: fc.uniqueArray(grant, {
    selector: (g) => `${g.principal} ${g.prefix}`,
    maxLength: 6,
  }),
});
const sorted = ({ publicRead, grants }) => ({
  publicRead,
  grants: grants.map((g) => `${g.principal} ${g.role} ${g.prefix}`).sort(),
});

const foreign = [
  {
    Sid: "PublicRead",
    Effect: "Deny",
    Principal: "*",
    Action: "s3:*",
    Resource: "arn:aws:s3:::assets/*",
    Condition: { Bool: { "aws:SecureTransport": "false" } },
  },
  {
    Effect: "Allow",
    Principal: { AWS: user("audit") },
    Action: "s3:GetObject",
    Resource: "arn:aws:s3:::assets/*",
  },
];

describe("the permissions grid", () => {
  it("compiles a reader to listing and getting within its prefix", () => {
    const allow = { Effect: "Allow", Principal: { AWS: [user("ci")] } };
    expect(write([reader])).toEqual({
      Version: "2012-10-17",
      Statement: [
        {
          Sid: expect.stringMatching(/^[A-Za-z0-9]+$/),
          ...allow,
          Action: ["s3:ListBucket"],
          Resource: ["arn:aws:s3:::assets"],
          Condition: { StringLike: { "s3:prefix": ["docs/*"] } },
        },
        {
          Sid: expect.stringMatching(/^[A-Za-z0-9]+$/),
          ...allow,
          Action: ["s3:GetObject"],
          Resource: ["arn:aws:s3:::assets/docs/*"],
        },
      ],
    });
  });

  it("reads back what it wrote, over any earlier grid, and keeps the rest", () => {
    fc.assert(
      fc.property(grid, grid, (first, second) => {
        const start = {
          Id: "mine",
          Version: "2008-10-17",
          X: 1,
          Statement: foreign,
        };
        const policy = writeGrid(
          second,
          writeGrid(first, start, context),
          context,
        );
        expect(sorted(read(policy))).toEqual(sorted(second));
        expect(openEditor({ policy }).issues()).toEqual([]);
        expect(write([], policy)).toEqual(start);
      }),
    );
  });

  it("shows rows in the order they were added, and rewrites nothing unedited", () => {
    fc.assert(
      fc.property(grid, (shown) => {
        const policy = writeGrid(shown, undefined, context);
        expect(read(policy)).toEqual(shown);
        expect(writeGrid(read(policy), policy, context)).toBe(policy);
      }),
    );
  });

  it("recognises a grant in a server's spelling, and leaves that spelling", () => {
    const respelt = write([{ ...reader, role: "writer" }]).Statement.map(
      (s, i) => ({
        ...s,
        Sid: `Stmt${i}`,
        Principal: { AWS: user("ci") },
        Action: s.Action.toReversed(),
        Resource: s.Resource[0],
      }),
    );
    const policy = { Statement: respelt.toReversed() };
    expect(read(policy).grants).toEqual([{ ...reader, role: "writer" }]);
    const next = write(read(policy).grants, policy, true);
    expect(next.Statement.slice(0, 2)).toStrictEqual(policy.Statement);
  });

  it.each([
    [
      "a condition",
      { Condition: { IpAddress: { "aws:SourceIp": "10.0.0.0/8" } } },
    ],
    ["another action", { Action: ["s3:GetObject", "s3:PutObject"] }],
    ["another bucket", { Resource: "arn:aws:s3:::backup/docs/*" }],
    ["a second principal", { Principal: { AWS: [user("ci"), user("z")] } }],
    ["Deny", { Effect: "Deny" }],
    ["an unknown member", { X: 1 }],
  ])("does not take statements with %s for a grant", (_, change) => {
    const [listing, objects] = write([reader]).Statement;
    expect(
      read({ Statement: [listing, { ...objects, ...change }] }).grants,
    ).toEqual([]);
  });

  it("keeps an edited grant's place and Sids when its role changes", () => {
    const [listing, objects] = write([reader]).Statement;
    const policy = { Statement: [listing, foreign[0], objects, foreign[1]] };
    const { Statement } = write([{ ...reader, role: "writer" }], policy);
    expect(Statement).toEqual([
      listing,
      foreign[0],
      {
        ...objects,
        Action: expect.arrayContaining(["s3:PutObject", "s3:DeleteObject"]),
      },
      foreign[1],
    ]);
  });

  it("turns off every plain public read, and then removes the policy", () => {
    const open = {
      Effect: "Allow",
      Action: "s3:GetObject",
      Resource: "arn:aws:s3:::assets/*",
    };
    const policy = {
      Id: "x",
      Statement: [
        { ...open, Principal: "*" },
        { ...open, Principal: { AWS: ["*"] } },
      ],
    };
    expect(read(policy).publicRead).toBe(true);
    expect(write([], policy)).toBeUndefined();
  });

  it("takes a final star as part of what a prefix means", () => {
    expect(write([{ ...reader, prefix: "docs/*" }])).toEqual(write([reader]));
  });

  it("never discards JSON that does not parse yet", () => {
    expect(write([reader], '{"Statement": [', true)).toBe('{"Statement": [');
  });
});
