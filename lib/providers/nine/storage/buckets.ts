import { numberAt, textsAt } from "@/forms/bucket/members";
import { rowsAt, textAt } from "@/forms/loose-spec";
import { nineBucketForm } from "@/forms/nine-bucket";
import { describeBytes } from "@/lib/formats/bytes";
import type { Json, JsonObject } from "@/lib/patch/json";
import type {
  Observation,
  ObservedCell,
  ObservedTable,
} from "@/lib/providers/observation";
import type { Driver } from "@/lib/providers/provider";
import type { Api } from "../api";
import { hostRow, withChecks } from "../host-checks";
import { objectDriver } from "../object-driver";
import { atProvider, BUCKET, forProvider } from "../objects";

export function bucketDriver(api: Api): Driver {
  return objectDriver(api, {
    type: BUCKET,
    shape: nineBucketForm.root.shape,
    hint: (bucket) => textAt(forProvider(bucket), "location"),

    facts: (bucket) => addressesOf(atProvider(bucket)),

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

function addressesOf(observed: JsonObject) {
  function address(key: string) {
    const url = textAt(observed, key);
    if (url === "") return undefined;
    return url.includes("://") ? url : `https://${url}`;
  }
  const endpoint = address("endpoint");
  const region = endpoint && "us-east-1";
  return { endpoint, region, publicUrl: address("publicURL") };
}

function factsOf(observed: JsonObject): Observation["facts"] {
  const { endpoint, region, publicUrl } = addressesOf(observed);
  const bytes = numberAt(observed, "bytesUsed");
  const facts = {
    "S3 endpoint": endpoint && { copy: endpoint },
    "Region to sign with": region && { copy: region },
    "Public URL": publicUrl && { copy: publicUrl },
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
    columns: ["Hostname", "State", "Failed checks"],
    rows: withChecks(hosts, entries).map(hostRow),
    emptyText: "This bucket has none. Add them under Settings.",
  };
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
      "Either record verifies the name, and the CNAME also sends visitors to the bucket. Check with Nine which name the TXT record takes.",
    columns: ["For hostname", "Type", "Value"],
    rows: hosts.flatMap((host) => [
      [{ copy: host }, "CNAME", value("cnameTarget")],
      [{ copy: host }, "TXT", value("txtRecordValue")],
    ]),
    emptyText: "There are none to create.",
  };
}
