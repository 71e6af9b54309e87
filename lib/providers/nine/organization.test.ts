import { expect, test } from "vitest";
import { organizationIn } from "./organization";

const token = (claims) =>
  `e30.${Buffer.from(JSON.stringify(claims)).toString("base64url")}.signature`;
const both = { groups: ["/Customers/acme", "/Customers/other"] };

test.for([
  [token({ ...both, organization: "acme" }), "acme-web", "acme"],
  [token({ groups: ["/Staff", "/Customers/acme"] }), "acme-web", "acme"],
  [token(both), "other", "other"],
  [token(both), "web", undefined],
  [token({ organization: "../acme" }), "web", undefined],
  [token(null), "web", undefined],
  ["opaque", "web", undefined],
])("a token names the organisation only if that is clear: %#", (row) => {
  const [given, project, organization] = row;
  expect(organizationIn(given, project)).toBe(organization);
});
