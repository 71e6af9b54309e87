import { sql } from "kysely";
import * as z from "zod";
import { db } from "../db/database";
import type { Access } from "../workspaces/access";

/** Reasons for a resource to need attention. */
export const concernSchema = z.enum(["drift", "failure", "warnings"]);

export type Concern = z.infer<typeof concernSchema>;

export const overviewSchema = z.record(concernSchema, z.int());

export type Overview = z.infer<typeof overviewSchema>;

/** Conditions on `resources`, joined with its latest change. */
export const CONCERNS = {
  drift: sql<boolean>`resources.drift <> 'none'`,
  failure: sql<boolean>`changes.state = 'failed'`,
  warnings: sql<boolean>`resources.warnings > 0`,
};

export function getOverview({ workspaceId }: Access): Promise<Overview> {
  const countOf = <Name extends Concern>(concern: Name) =>
    sql<number>`cast(count(*) filter (where ${CONCERNS[concern]}) as integer)`.as(
      concern,
    );
  return db()
    .selectFrom("resources")
    .leftJoin("changes", "changes.id", "resources.lastChangeId")
    .select([countOf("drift"), countOf("failure"), countOf("warnings")])
    .where("resources.workspaceId", "=", workspaceId)
    .where("resources.removedAt", "is", null)
    .where("resources.revision", ">", 0)
    .executeTakeFirstOrThrow();
}
