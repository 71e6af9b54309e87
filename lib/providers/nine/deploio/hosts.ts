import { rowsAt, textAt } from "@/forms/loose-spec";
import { literal } from "@/lib/schema/describe";
import type {
  ObservedCell,
  ObservedState,
  ObservedTable,
} from "@/lib/providers/observation";
import { hostRow, verification, withChecks, type Host } from "../host-checks";
import { atProvider, forProvider, type NineObject } from "../objects";

function hostsOf(application: NineObject): Host[] {
  return withChecks(
    rowsAt(forProvider(application), "hosts"),
    rowsAt(atProvider(application), "hosts"),
  );
}

export function hostTables(application: NineObject): ObservedTable[] {
  const hosts = hostsOf(application);
  const states: ObservedTable = {
    id: "hosts",
    title: "Custom hosts",
    columns: ["Host", "State", "Failed checks"],
    rows: hosts.map(hostRow),
    emptyText: "No custom hosts.",
  };
  if (hosts.length === 0) return [states];

  const value = (key: string): ObservedCell => {
    const copy = textAt(atProvider(application), key);
    return copy ? { copy } : "Not set yet";
  };
  const records: ObservedTable = {
    id: "dns",
    title: "DNS records to create",
    description:
      "Deploio asks for both, and its guide says where the TXT record goes. Remove any AAAA record: IPv6 is not supported.",
    columns: ["For host", "Type", "Value"],
    rows: hosts.flatMap(({ name }) => [
      [literal(name), "CNAME", value("cnameTarget")],
      [literal(name), "TXT", value("txtRecordContent")],
    ]),
    emptyText: "None.",
  };
  return [states, records];
}

export function certificateState(
  application: NineObject,
): ObservedState | undefined {
  const hosts = hostsOf(application);
  if (hosts.length === 0) return undefined;
  const label =
    textAt(atProvider(application), "customHostsCertificateStatus") ||
    "Pending";
  if (label === "Issued") return { phase: "ready", label };
  if (label !== "Pending") return { phase: "unknown", label };
  return hosts.every((host) => verification(host).phase === "ready")
    ? { phase: "working", label }
    : { phase: "unknown", label: "Pending until every host is verified" };
}
