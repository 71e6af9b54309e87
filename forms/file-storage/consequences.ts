import type { JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Context } from "@/lib/schema/field";
import type { Consequence } from "@/lib/schema/form";
import { count, listed } from "@/lib/schema/messages";
import { accessConsequences } from "./access/consequences";
import { isStopped } from "./access/tree";
import { isInside } from "./shares";
import { rowsAt, textAt } from "@/forms/loose-spec";

const PATHS_NAMED = 5;

export function consequences(
  before: JsonObject,
  after: JsonObject,
  context: Context,
): Consequence[] {
  return [
    ...removedShares(before, after, context),
    ...accessConsequences(before, after),
    ...stopping(before, after),
    ...(context.live ? onTheService(before, after, context) : []),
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
      message: `Removing the share ${name} deletes its directory ${literal(path)} and everything in it${when}.${sharesWithin(path, [...kept])}`,
    };
  });
}

function sharesWithin(path: string, kept: string[]): string {
  const inside = kept.filter((other) => isInside(other, path));
  if (inside.length === 0) return "";
  const named = inside.slice(0, PATHS_NAMED).map(literal);
  const rest = inside.length - named.length;
  if (rest > 0) named.push(count(rest, "more share"));
  return ` That includes the files of ${listed(named)}, which this change does not remove.`;
}

function onTheService(
  before: JsonObject,
  after: JsonObject,
  { lacks = [] }: Context,
): Consequence[] {
  const notices: Consequence[] = [];
  const notice = (part: string, message: string) => {
    if (lacks.includes(part)) return;
    notices.push({ effect: "notice", path: [part], message });
  };

  if (Number(after.size_gib) > Number(before.size_gib)) {
    const size = Number(after.size_gib).toLocaleString("en");
    notice(
      "size_gib",
      `The service grows to ${size} GiB, and can never shrink again.`,
    );
  }

  if (after.encrypted === true && before.encrypted !== true) {
    notice(
      "encrypted",
      "The provider may not report encryption back. If the Status tab then says that it is not reported, check it at the provider.",
    );
  }

  const [old] = rowsAt(before, "networks");
  const [next] = rowsAt(after, "networks");
  const address = textAt(next, "ip_address");
  if (old && textAt(old, "uuid") !== textAt(next, "uuid")) {
    const name = literal(textAt(old, "name"));
    notice(
      "networks",
      `Clients on the network ${name} lose every share that they have mounted. The files are kept.`,
    );
  } else if (old && address && address !== textAt(old, "ip_address")) {
    notice(
      "networks",
      `Clients must mount the shares again, from ${literal(address)}.`,
    );
  }
  return notices;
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
