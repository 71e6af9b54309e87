/** AWS's definition: a grant is public unless it is pinned to fixed values. */
import ipaddr from "ipaddr.js";
import { hasPrincipal } from "./evaluate";
import { concerns, type Policy, type Statement, type Test } from "./statement";

const PINNING_KEYS = [
  "aws:PrincipalOrgID",
  "aws:PrincipalAccount",
  "aws:PrincipalArn",
  "aws:SourceArn",
  "aws:SourceVpc",
  "aws:SourceVpce",
  "aws:SourceOwner",
  "aws:SourceAccount",
  "aws:userid",
  "s3:DataAccessPointArn",
  "s3:DataAccessPointAccount",
  "s3:x-amz-server-side-encryption-aws-kms-key-id",
].map((key) => key.toLowerCase());

/** Negated, `IfExists` and `ForAllValues` tests also pass without the key. */
const REQUIRES_VALUE =
  /^(ForAnyValue:)?((String|Arn)(Equals|Like)|StringEqualsIgnoreCase|IpAddress)$/;

/** The statements that make the bucket public. A `Deny` does not undo that. */
export function publicStatements({ bucket, statements }: Policy): Statement[] {
  return statements.filter((statement) => {
    const { effect, resources, tests } = statement;
    return (
      effect === "Allow" &&
      hasPrincipal(statement, undefined) &&
      (resources.negated ||
        resources.names.some((arn) => concerns(arn, bucket))) &&
      !tests.some(pins)
    );
  });
}

function pins({ operator, key, values }: Test): boolean {
  if (!REQUIRES_VALUE.test(operator)) return false;
  if (key === "aws:sourceip") return values.every(isNarrowRange);
  return (
    PINNING_KEYS.includes(key) &&
    values.every((value) => !/[*?]|\$\{/.test(value))
  );
}

/** No private IPv4 range is wider than /8, so they need no exception. */
function isNarrowRange(range: string): boolean {
  if (!ipaddr.isValidCIDR(range)) return ipaddr.isValid(range);
  const [address, bits] = ipaddr.parseCIDR(range);
  return bits >= (address.kind() === "ipv4" ? 8 : 32);
}
