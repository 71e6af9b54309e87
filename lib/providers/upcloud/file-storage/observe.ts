import { textAt } from "@/forms/loose-spec";
import { shellWord } from "@/lib/formats/shell";
import { literal } from "@/lib/schema/describe";
import type {
  Observation,
  ObservedState,
  ObservedTable,
} from "@/lib/providers/observation";
import { restingState, stateMessages } from "../answers";
import type { Api } from "../api";
import { compareSettings, compareShares, isApplied } from "./comparison";
import {
  currentState,
  findService,
  isBeingDeleted,
  standingShares,
  type Service,
} from "./service";

export async function observe(
  api: Api,
  id: string,
): Promise<Observation | undefined> {
  const desired = await findService(api, id);
  if (!desired) return undefined;
  const current = await currentState(api, desired);
  const comparisons = [
    compareShares(desired, current),
    compareSettings(desired, current),
  ];
  const address = textAt(desired.networks[0], "ip_address");

  return {
    state: stateOf(desired, comparisons.every(isApplied)),
    messages: stateMessages(desired),
    facts: [
      { label: "UUID", value: { copy: desired.uuid } },
      { label: "Zone", value: literal(desired.zone) },
      { label: "Address", value: address ? { copy: address } : "None" },
      { label: "Encryption at rest", value: describeEncryption(desired) },
    ],
    tables: [...comparisons, mountCommands(desired, address)],
  };
}

/** `running` is also reported while an edit is still on its way. */
function stateOf(service: Service, applied: boolean): ObservedState {
  const { operational_state: label, configured_status: wanted } = service;
  if (/^(pending$|setup-|delete-)/.test(label) || isBeingDeleted(service)) {
    return { phase: "working", label };
  }
  if (label === "running" && (!applied || wanted === "stopped")) {
    return { phase: "working", label: "running, applying changes" };
  }
  return restingState(label, wanted);
}

function describeEncryption({ encrypted }: Service): string {
  if (typeof encrypted !== "boolean") return "Not reported";
  return encrypted ? "On" : "Off";
}

function mountCommands(service: Service, address: string): ObservedTable {
  const exported = standingShares(service.shares).filter(
    ({ acl }) => address !== "" && acl.length > 0,
  );
  return {
    id: "mounts",
    title: "Mount commands",
    description: "Run one as root, on a client that the share admits.",
    columns: ["Command"],
    rows: exported.map(({ name, path }) => {
      const source = shellWord(`${address}:${path}`);
      const folder = shellWord(`/mnt/${name}`);
      const copy = `mkdir -p ${folder} && mount -t nfs ${source} ${folder}`;
      return [{ copy }];
    }),
    emptyText: address
      ? "No share is exported. Give one an ACL entry."
      : "The service has no address. Attach a private network.",
  };
}
