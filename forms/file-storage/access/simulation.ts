import { toPointer } from "@/lib/patch/path";
import type { Simulation } from "@/lib/schema/tools";
import { accessQuery, accessTo, type Granting } from "./effective";

export const accessSimulation: Simulation<typeof accessQuery> = {
  type: "access",
  query: accessQuery,
  run(spec, query) {
    const { share, granting, stopped } = accessTo(spec, query);
    return {
      permission: granting?.grant.permission ?? "none",
      share: share?.directory ?? null,
      grantedBy: granting ? describeEntry(granting) : null,
      stopped,
    };
  },
};

function describeEntry({ node, grant }: Granting) {
  return {
    share: node.directory,
    name: grant.name,
    target: grant.target,
    pointer: toPointer(["shares", node.index, "acl", grant.index]),
  };
}
