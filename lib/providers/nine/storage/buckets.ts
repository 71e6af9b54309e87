import { numberAt, textsAt } from "@/forms/bucket/members";
import { rowsAt, textAt } from "@/forms/loose-spec";
import { nineBucketForm } from "@/forms/nine-bucket";
import { describeBytes } from "@/lib/formats/bytes";
import { member, type Json, type JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type {
  Observation,
  ObservedCell,
  ObservedState,
  ObservedTable,
} from "../../observation";
import type { Driver } from "../../provider";
import { quotable } from "../answers";
import type { Api } from "../api";
import { objectDriver } from "../object-driver";
import { atProvider, BUCKET, forProvider } from "../objects";

export function bucketDriver(api: Api): Driver {
  return objectDriver(api, {
    type: BUCKET,
    shape: nineBucketForm.root.shape,
    hint: (bucket) => textAt(forProvider(bucket), "location"),

    observe(bucket) {
      const observed = atProvider(bucket);
      const hosts = textsAt(forProvider(bucket), "customHostnames");
      const verification = observed.customHostnamesVerification ?? null;
      const tables = [hostTable(hosts, verification)];
      if (hosts.length > 0) tables.push(recordTable(hosts, verification));
      return { facts: factsOf(observed), tables };
    },
  });
}

function factsOf(observed: JsonObject): Observation["facts"] {
  function address(key: string) {
    const url = textAt(observed, key);
    return url && { copy: url.includes("://") ? url : `https://${url}` };
  }
  const bytes = numberAt(observed, "bytesUsed");
  const facts = {
    "S3 endpoint": address("endpoint"),
    "Region to sign with": address("endpoint") && { copy: "us-east-1" },
    "Public URL": address("publicURL"),
    Stored: bytes !== undefined && describeBytes(bytes),
    Objects: numberAt(observed, "objectCount")?.toLocaleString("en"),
  };
  return Object.entries(facts).flatMap(([label, value]) =>
    value ? [{ label, value }] : [],
  );
}

function hostTable(hosts: string[], verification: Json): ObservedTable {
  const entries = rowsAt(verification, "statusEntries");
  return {
    id: "hostnames",
    title: "Custom hostnames",
    columns: ["Hostname", "State", "Nine's checks"],
    rows: hosts.map((host) => {
      const checks = entries.filter((entry) => textAt(entry, "name") === host);
      const findings = checks.map(describeCheck).join(" ");
      return [literal(host), stateOf(checks), findings];
    }),
    emptyText: "This bucket has none. Add them under Settings.",
  };
}

const errorOf = (check: Json) =>
  quotable(textAt(member(check, "error"), "message"));

/** Either record proves ownership, as Nine's API types have it. */
function stateOf(checks: Json[]): ObservedState {
  if (checks.length === 0) return { phase: "working", label: "Checking" };
  const proofs = checks.filter(
    (check) =>
      ["CNAME", "TXT"].includes(textAt(check, "checkType")) &&
      textAt(check, "latestSuccess"),
  );
  if (proofs.length === 0) return { phase: "unknown", label: "Not verified" };
  return proofs.every(errorOf)
    ? { phase: "failing", label: "Verified once, failing now" }
    : { phase: "ready", label: "Verified" };
}

function describeCheck(check: Json): string {
  const passed = textAt(check, "latestSuccess") ? "passed" : "not run yet";
  const outcome = errorOf(check).replace(/\.$/, "") || passed;
  return `${quotable(textAt(check, "checkType"))}: ${outcome}.`;
}

function recordTable(hosts: string[], verification: Json): ObservedTable {
  function value(key: string): ObservedCell {
    const copy = textAt(verification, key);
    return copy ? { copy } : { phase: "working", label: "Not set yet" };
  }
  return {
    id: "dns",
    title: "DNS records to create",
    description:
      "The CNAME sends visitors to the bucket, and verifies the name. The TXT record verifies it before you move traffic, or where no CNAME is possible. One name cannot hold both.",
    columns: ["Name", "Type", "Value"],
    rows: hosts.flatMap((host) => [
      [{ copy: host }, "CNAME", value("cnameTarget")],
      [{ copy: host }, "TXT", value("txtRecordValue")],
    ]),
    emptyText: "There are none to create.",
  };
}
