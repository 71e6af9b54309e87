import { isIP } from "node:net";
import fc from "fast-check";
import { expect, it } from "vitest";
import { checkTarget, isTarget } from "./target";

it.each([
  "*",
  "10.0.0.1",
  "10.0.0.0/8",
  "0.0.0.0/0",
  "fd00::1",
  "FD00::/128",
  "::ffff:10.0.0.1",
])("accepts %s", (target) => {
  expect(checkTarget(target)).toEqual([]);
});

it.each([
  ["10.1", "four numbers"],
  ["167772161", "four numbers"],
  ["010.0.0.1", "without leading zeros"],
  ["0x0a.0.0.1", "four numbers"],
  ["10.0.0.256", "from 0 to 255"],
  ["10.0.0.0/33", "from 0 to 32"],
  ["10.0.0.0/08", "from 0 to 32"],
  ["10.0.0.0/255.0.0.0", "from 0 to 32"],
  ["fd00::/129", "from 0 to 128"],
  ["::ffff:010.0.0.1", "Enter an IP address"],
  ["fd00::1%eth0", "Enter an IP address"],
  ["10.0.0.*", "Enter an IP address"],
  ["*/0", "Enter an IP address"],
  ["nas.example.com", "Host names are not supported"],
  ["10.0.0.1 10.0.0.2", "several addresses"],
  ["10.0.0.1,fd00::/8\n*", "several addresses"],
])("refuses %j, saying why", (target, reason) => {
  expect(checkTarget(target)).toEqual([
    { message: expect.stringContaining(reason) },
  ]);
});

it("offers to trim a pasted address", () => {
  expect(checkTarget(" 10.0.0.1,\n")).toMatchObject([
    { fix: { value: "10.0.0.1" } },
  ]);
});

it("agrees with Node on what an address is", () => {
  const mistyped = fc
    .tuple(
      fc.oneof(fc.ipV4(), fc.ipV4Extended(), fc.ipV6()),
      fc.nat(20),
      fc.constantFrom("", "", "0", ":", ".", "f", " ", "\n"),
    )
    .map(([ip, at, typo]) => ip.slice(0, at) + typo + ip.slice(at));
  fc.assert(
    fc.property(mistyped, (text) => {
      expect(isTarget(text)).toBe(isIP(text) !== 0);
    }),
    { numRuns: 2000 },
  );
});
