import type { JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Context } from "@/lib/schema/field";
import type { Consequence } from "@/lib/schema/form";
import { accessConsequences } from "./access/consequences";
import { isStopped } from "./access/tree";
import { rowsAt, textAt } from "@/forms/loose-spec";

export function consequences(
  before: JsonObject,
  after: JsonObject,
  context: Context,
): Consequence[] {
  return [
    ...removedShares(before, after, context),
    ...accessConsequences(before, after),
    ...stopping(before, after),
  ];
}

/** The files belong to the path, so a share that is only renamed keeps them. */
function removedShares(
  before: JsonObject,
  after: JsonObject,
  { live, keepsData }: Context,
): Consequence[] {
  const kept = new Set(rowsAt(after, "shares").map((s) => textAt(s, "path")));
  const when =
    live === false ? ", once these files are applied to a storage service" : "";

  return rowsAt(before, "shares").flatMap<Consequence>((share) => {
    const path = textAt(share, "path");
    if (path === "" || kept.has(path)) return [];
    const name = literal(textAt(share, "name"));
    if (keepsData) {
      const message = `The directory ${literal(path)} of the removed share ${name} stays on the server, with everything in it.`;
      return { effect: "notice", path: ["shares"], message };
    }
    return {
      effect: "destroys",
      path: ["shares"],
      message: `Removing the share ${name} deletes its directory ${literal(path)} and everything in it${when}.`,
    };
  });
}

function stopping(before: JsonObject, after: JsonObject): Consequence[] {
  if (isStopped(before) || !isStopped(after)) return [];
  return [
    {
      effect: "notice",
      path: ["configured_status"],
      message:
        "Clients cannot reach any share while the service is stopped. The files are kept.",
    },
  ];
}
