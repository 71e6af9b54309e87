import { rowsAt, textAt } from "@/forms/loose-spec";
import { member, type Json } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type {
  ObservedCell,
  ObservedState,
  ObservedTable,
} from "../../observation";
import { quotable } from "../answers";
import { atProvider, forProvider, type NineObject } from "../objects";

interface Host {
  name: string;
  checks: Json[];
}

function hostsOf(application: NineObject): Host[] {
  const checks = rowsAt(atProvider(application), "hosts");
  return rowsAt(forProvider(application), "hosts")
    .filter((name) => typeof name === "string")
    .map((name) => ({
      name,
      checks: checks.filter((check) => textAt(check, "name") === name),
    }));
}

/** Either record proves ownership. Nothing ends this but a change to DNS. */
function verification({ checks }: Host): ObservedState {
  const proofs = checks.filter(
    (check) =>
      ["CNAME", "TXT"].includes(textAt(check, "checkType")) &&
      member(check, "latestSuccess"),
  );
  if (proofs.some((check) => !member(check, "error"))) {
    return { phase: "ready", label: "Verified" };
  }
  if (proofs.length > 0) return { phase: "failing", label: "Verified earlier" };
  return {
    phase: "unknown",
    label: checks.length > 0 ? "Not verified" : "Not checked yet",
  };
}

function faults({ checks }: Host): string {
  return checks
    .filter((check) => member(check, "error"))
    .map((check) => {
      const message = quotable(textAt(member(check, "error"), "message"));
      return `${textAt(check, "checkType")}: ${message}`;
    })
    .join("; ");
}

export function hostTables(application: NineObject): ObservedTable[] {
  const hosts = hostsOf(application);
  const states: ObservedTable = {
    id: "hosts",
    title: "Custom hosts",
    columns: ["Host", "State", "Failed checks"],
    rows: hosts.map((host) => [
      literal(host.name),
      verification(host),
      faults(host) || "None",
    ]),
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
