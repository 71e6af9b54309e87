import * as z from "zod";
import { parseJsonText } from "@/lib/schema/json-text";
import { refuseObjectName } from "./objects";

const CUSTOMERS = "/Customers/";

const claimsSchema = z
  .object({
    organization: z.string().optional().catch(undefined),
    groups: z.array(z.string()).catch([]),
  })
  .catch({ groups: [] });

/**
 * The organisation of `project`, by a token's claims. They are not verified,
 * since they only say where to look: Nine decides what may be read there.
 */
export function organizationIn(
  token: string,
  project: string,
): string | undefined {
  const payload = Buffer.from(token.split(".")[1] ?? "", "base64url");
  const claims = claimsSchema.parse(parseJsonText(payload.toString()).value);
  const customers = claims.groups
    .filter((group) => group.startsWith(CUSTOMERS))
    .map((group) => group.slice(CUSTOMERS.length));
  const names = new Set(
    claims.organization ? [claims.organization] : customers,
  );

  if (names.has(project)) return project;
  const [name] = names;
  return names.size === 1 && name && !refuseObjectName(name) ? name : undefined;
}
