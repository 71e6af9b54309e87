/** The steps that change the service itself. */
import { literals } from "@/forms/bucket/wording";
import { textAt } from "@/forms/loose-spec";
import { isProtected, isStopped } from "@/forms/object-storage/spec";
import {
  keysOf,
  member,
  type Json,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Step } from "@/lib/providers/provider";
import { isRowPart, samePart } from "./rows";

const rowsOf = (list: Slot) => (Array.isArray(list) ? list : []);

/** The private networks of one list that another lacks, or names otherwise. */
export function privateOnlyIn(these: Slot, those: Slot): Json[] {
  const identity = (row: Json) =>
    `${textAt(row, "uuid")} ${textAt(row, "name")}`;
  const others = rowsOf(those).map(identity);
  return rowsOf(these).filter(
    (row) =>
      member(row, "type") === "private" && !others.includes(identity(row)),
  );
}

/** By when they run: a service is started first, and stopped last. */
export function serviceSteps(live: JsonObject, wanted: JsonObject) {
  function change(part: string, title: string): Step[] {
    const [from, to] = [member(live, part), member(wanted, part)];
    return samePart(part, from, to) ? [] : [{ title, part, from, to }];
  }
  const status = (title: string) => change("configured_status", title);
  const protection = (state: string) =>
    change("termination_protection", `Turn termination protection ${state}`);

  const planned = [
    "name",
    "labels",
    "networks",
    "configured_status",
    "termination_protection",
  ];
  const unknown = keysOf(live, wanted).filter(
    (key) => !planned.includes(key) && !isRowPart(key),
  );
  const name = literal(textAt(wanted, "name"));

  return {
    first: [
      ...(isProtected(wanted) ? [] : protection("off")),
      ...change("name", `Rename the service to ${name}`),
      ...change("labels", "Write the labels"),
      ...unknown.flatMap((key) => change(key, `Write ${literal(key)}`)),
    ],
    networks: networkSteps(live.networks, wanted.networks),
    start: isStopped(wanted) ? [] : status("Start the service"),
    last: [
      ...(isStopped(wanted) ? status("Stop the service") : []),
      ...(isProtected(wanted) ? protection("on") : []),
    ],
  };
}

/** UpCloud fails a write that both detaches and attaches private networks. */
function networkSteps(from: Slot, to: Slot): Step[] {
  const part = "networks";
  if (samePart(part, from, to)) return [];
  const [going, coming] = [privateOnlyIn(from, to), privateOnlyIn(to, from)];
  if (going.length === 0 || coming.length === 0) {
    return [{ title: "Write the networks", part, from, to }];
  }

  const between = rowsOf(from).filter((row) => !going.includes(row));
  const names = (rows: Json[]) =>
    literals(rows.map((row) => textAt(row, "name")));
  return [
    {
      title: `Detach the private network ${names(going)}`,
      part,
      from,
      to: between,
      preparatory: true,
    },
    {
      title: `Wait until the service is stable, then attach ${names(coming)}`,
      part,
      from: between,
      to,
    },
  ];
}
