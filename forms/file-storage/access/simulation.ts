import * as z from "zod";
import { toPointer } from "@/lib/patch/path";
import type { Simulation } from "@/lib/schema/tools";
import { isTarget } from "../target";
import { accessQuery, accessTo, type Granting } from "./effective";

const query = accessQuery
  .partial({ client: true })
  .extend({
    network: z
      .string()
      .refine(isTarget, "Enter a range such as `10.0.0.0/24`.")
      .optional(),
  })
  .refine(({ client, network }) => !client !== !network, {
    path: ["client"],
    message: "Give either one `client`, such as `10.0.0.5`, or a `network`.",
  });

/** For a `network`, it gives the most that one entry grants to the whole of it. */
export const accessSimulation: Simulation<typeof query> = {
  type: "access",
  query,
  run(spec, { network = "", client = network, path }) {
    const { share, granting, stopped } = accessTo(spec, { client, path });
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
