import { textAt } from "@/forms/loose-spec";
import { service } from "@/forms/file-storage/service";
import { keysOf, member, type JsonObject, type Slot } from "@/lib/patch/json";
import { memberShape, same } from "@/lib/patch/shape";
import { literal } from "@/lib/schema/describe";
import { childField } from "@/lib/schema/field";
import type { Step } from "@/lib/providers/provider";
import { ProviderError } from "@/lib/providers/provider-error";
import { planShares } from "./plan-shares";
import { networksSchema } from "./service";

/** These have steps of their own. Any other part is one PATCH of the service. */
const SPECIAL = ["shares", "networks", "configured_status", "size_gib"];

export function plan(
  id: string,
  live: JsonObject | undefined,
  wanted: JsonObject | undefined,
): Step[] {
  const name = literal(textAt(live ?? wanted, "name") || id);
  if (!live) {
    const title = `Create the service ${name}`;
    return wanted ? [{ title, from: undefined, to: wanted }] : [];
  }
  if (!wanted) {
    const title = `Delete the service ${name}, with every share and file`;
    return [{ title, from: live, to: undefined, irreversible: true }];
  }

  const changed = keysOf(live, wanted).filter((key) => {
    const shape = memberShape(service.shape, key);
    return !same(shape, member(live, key), member(wanted, key));
  });
  const stepFor = (part: string) => {
    const [from, to] = [member(live, part), member(wanted, part)];
    return changed.includes(part) ? settingSteps(part, from, to) : [];
  };
  const shares = changed.includes("shares")
    ? planShares(live.shares, wanted.shares)
    : undefined;

  return [
    ...changed.filter((key) => !SPECIAL.includes(key)).flatMap(stepFor),
    // Access is narrowed before a network or a start lets clients in.
    ...(shares?.reversible ?? []),
    ...stepFor("networks"),
    ...stepFor("configured_status"),
    ...(shares?.lasting ?? []),
    ...stepFor("size_gib"),
    ...(shares?.deletions ?? []),
  ];
}

function settingSteps(part: string, from: Slot, to: Slot): Step[] {
  const immutable = childField(service, part)?.immutable;
  if (immutable) throw new ProviderError("refused", immutable);

  const step = (title: string): Step => ({ title, part, from, to });
  switch (part) {
    case "name":
      return [step(`Rename the service to ${literal(String(to))}`)];
    case "labels":
      return [step("Write the labels")];
    case "configured_status":
      return [
        step(to === "stopped" ? "Stop the service" : "Start the service"),
      ];
    case "networks":
      return networkSteps(from, to);
    case "size_gib":
      if (!(Number(to) > Number(from))) {
        const message = `The size can only grow: enter ${from} or more.`;
        throw new ProviderError("refused", message);
      }
      return [{ ...step(`Grow the service to ${to} GiB`), irreversible: true }];
    default:
      return [step(`Set ${literal(part)} on the service`)];
  }
}

/** A service has one network at most, so another comes after the old has gone. */
function networkSteps(from: Slot, to: Slot): Step[] {
  const part = "networks";
  const [before] = networksSchema.parse(from);
  const [after] = networksSchema.parse(to);
  const title = (verb: string, { name }: { name: string }) =>
    `${verb} the network ${literal(name)}`;

  if (after && before?.uuid === after.uuid) {
    return [{ title: title("Update", after), part, from, to }];
  }
  return [
    ...(before ? [{ title: title("Detach", before), part, from, to: [] }] : []),
    ...(after ? [{ title: title("Attach", after), part, from: [], to }] : []),
  ];
}
