import { BlockList } from "node:net";
import fc from "fast-check";
import { expect, test } from "vitest";
import { arbitraryJson } from "@/e2e/arbitrary-json";
import { blueprintWith } from "@/e2e/read-blueprint";
import { answerFindings } from "./checks";

const text = { type: "string" };
const items = { type: "object", properties: { cidr: text, gateway: text } };
const inputs = { network: text, subnets: { type: "array", items } };
const blueprint = blueprintWith({
  steps: [{ id: "step", title: "Step", inputs }],
  checks: [
    { networks: "answers.network" },
    { networks: "answers.subnets.*.cidr", within: "answers.network" },
    { networks: "answers.subnets.*.cidr", apart: true },
    {
      addresses: "answers.subnets.*.gateway",
      within: "answers.subnets.*.cidr",
    },
    {
      at: "answers.network",
      when: { environment: "prod", "answers.network": "0.0.0.0/0" },
      severity: "warning",
      message: "Too wide.",
    },
  ],
});

const findings = (network, ...rows) =>
  answerFindings(blueprint, {
    network,
    subnets: rows.map((row) => {
      const [cidr, gateway] = row.split(" via ");
      return { cidr, gateway };
    }),
  });

test.each([
  ["10.0.0.0/16", "10.0.0.0/24 via 10.0.0.1", "10.0.1.0/24 via 10.0.1.254"],
  ["10.0.0.0/30", "10.0.0.0/31 via 10.0.0.0", "10.0.0.3/32 via 10.0.0.3"],
  ["fd00::/48", "fd00::/64 via fd00::", "FD00:0:0:1::/64 via fd00:0:0:1::1"],
  [undefined, "0.0.0.0/0", "::/0"],
])("%s holds %s and %s", (...answers) => {
  expect(findings(...answers)).toEqual([]);
});

test.each([
  ["10.1.0.0/24", "cidr", "does not lie within `10.0.0.0/16`"],
  ["fd00::/64", "cidr", "is IPv6, so it cannot lie in"],
  ["10.0.0.128/25", "cidr", "overlaps `10.0.0.0/24`"],
  ["10.0.0.0/20", "cidr", "overlaps `10.0.0.0/24`"],
  ["10.0.0.0/24", "cidr", "is listed twice"],
  ["10.1/24", "cidr", "Enter a network"],
  ["010.0.1.0/24", "cidr", "Enter a network"],
  ["10.0.1.0/33", "cidr", "Enter a network"],
  ["10.0.1.0/24 via 10.0.0.1", "gateway", "does not lie within `10.0.1.0/24`"],
  ["10.0.1.0/24 via 10.0.1.0", "gateway", "are reserved"],
  ["10.0.1.0/24 via 10.0.1.255", "gateway", "are reserved"],
  ["10.0.1.0/24 via ::ffff:10.0.1.1", "gateway", "is IPv6"],
  ["10.0.1.0/24 via 10.0.1.1/24", "gateway", "Enter an address"],
])("%s is refused once, on its row's %s", (row, key, message) => {
  expect(findings("10.0.0.0/16", "10.0.0.0/24", row)).toMatchObject([
    {
      path: ["subnets", 1, key],
      severity: "error",
      message: expect.stringContaining(message),
    },
  ]);
});

test.each([
  ["10.0.0.5/24", "10.0.0.0/24"],
  ["2001:db8::5/64", "2001:db8::/64"],
  ["10.0.0.5", "10.0.0.5/32"],
])("%s is offered %s", (network, value) => {
  expect(findings(network)).toMatchObject([
    { path: ["network"], fix: { value } },
  ]);
});

test("a check with a condition applies only where that holds", () => {
  const answers = { network: "0.0.0.0/0" };
  expect(answerFindings(blueprint, answers, { environment: "dev" })).toEqual(
    [],
  );
  expect(answerFindings(blueprint, answers, { environment: "prod" })).toEqual([
    { path: ["network"], message: "Too wide.", severity: "warning" },
  ]);
});

test("the rows that stick out or overlap are those that Node's own lists find", () => {
  const cidrs = fc
    .tuple(fc.boolean(), fc.nat(255), fc.nat(5))
    .map(([six, byte, bits]) => {
      const start = byte & (0xff00 >> bits);
      return six
        ? `fd00:${start.toString(16)}::/${24 + bits}`
        : `10.${start}.0.0/${8 + bits}`;
    });
  const family = (cidr) => (cidr.includes(":") ? "ipv6" : "ipv4");
  function holds(outer, inner) {
    const [[start, prefix], [address, length]] = [outer, inner].map((cidr) =>
      cidr.split("/"),
    );
    const list = new BlockList();
    list.addSubnet(start, Number(prefix), family(outer));
    return list.check(address, family(inner)) && +length >= +prefix;
  }

  fc.assert(
    fc.property(cidrs, fc.array(cidrs), (network, rows) => {
      const found = (pattern) =>
        findings(network, ...rows)
          .filter(({ message }) => pattern.test(message))
          .map(({ path }) => path[1]);
      const where = (test) => [...rows.keys()].filter((i) => test(rows[i], i));
      expect(found(/ lie /)).toEqual(where((row) => !holds(network, row)));
      expect(found(/overlaps|twice/)).toEqual(
        where((row, index) =>
          rows.slice(0, index).some((o) => holds(o, row) || holds(row, o)),
        ),
      );
    }),
    { numRuns: 300 },
  );
});

test("unfinished answers of any shape get findings only on their own text", () => {
  const words = ["cidr", "gateway", "::/0", "::1.2.3.4/100", "fe80::1%a", "/"];
  const { value } = arbitraryJson(words);
  fc.assert(
    fc.property(value, fc.oneof(value, fc.array(value)), (network, subnets) => {
      const answers = { network, subnets };
      for (const { path } of answerFindings(blueprint, answers)) {
        expect(path.reduce((at, key) => at[key], answers)).toBeTypeOf("string");
      }
    }),
  );
});
