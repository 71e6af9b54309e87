import * as z from "zod";
import type { JsonObject } from "@/lib/patch/json";
import type { Simulation } from "@/lib/schema/tools";
import { ABILITIES, accessTable, type AccessRow } from "./access";
import { evaluate, isObjectAction, type Ruling } from "./evaluate";
import { publicStatements } from "./public";
import { readPolicy } from "./statement";

const query = z
  .object({
    principal: z.string().min(1).max(2048).optional(),
    action: z
      .string()
      .regex(/^s3:\w{1,100}$/i, "Enter one action, such as `s3:GetObject`.")
      .optional(),
    key: z.string().max(1024).optional(),
  })
  .refine(({ action = "", key }) => !isObjectAction(action) || key, {
    path: ["key"],
    message: "This action works on an object. Give its `key`.",
  });

/** Gives the whole table, and with an `action`, the ruling on that request. */
export const accessSimulation: Simulation<typeof query> = {
  type: "access",
  query,
  run(spec, { action, ...request }, context) {
    const policy = readPolicy(spec.policy, context);
    const ruling = action && evaluate(policy, { action, ...request });
    return {
      ...(ruling && {
        allowed:
          ruling.decision === "cannot-tell"
            ? null
            : ruling.decision === "allowed",
        ...reportRuling(ruling),
      }),
      public: publicStatements(policy).length > 0,
      principals: accessTable(policy)?.map(reportRow) ?? null,
    };
  },
};

function reportRuling({ decision, statement }: Ruling) {
  return { decision, statement: statement?.index ?? null };
}

function reportRow(row: AccessRow): JsonObject {
  const cells = ABILITIES.map((ability) => [
    ability,
    row[ability].map((reach) => ({
      scope: reach.scope,
      ...reportRuling(reach),
    })),
  ]);
  return { principal: row.principal ?? "*", ...Object.fromEntries(cells) };
}
