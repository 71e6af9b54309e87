import { cache } from "react";
import { orNotFound, requireMember } from "@/app/visitor";
import { getResourceRow } from "@/lib/server/resources/resources";

export const requireResource = cache(async (workspace: string, name: string) =>
  orNotFound(getResourceRow(await requireMember(workspace), name)),
);
