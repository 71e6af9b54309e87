import * as z from "zod";
import { textAt } from "@/forms/loose-spec";
import { describeBytes } from "@/lib/formats/bytes";
import { literal } from "@/lib/schema/describe";
import { count } from "@/lib/schema/messages";
import type {
  Observation,
  ObservedState,
  ObservedTable,
} from "@/lib/providers/observation";
import { ProviderError } from "@/lib/providers/provider-error";
import { restingState, stateMessages } from "../answers";
import type { Api } from "../api";
import { listBuckets } from "./read";
import {
  findService,
  isBeingDeleted,
  isWorking,
  type Service,
} from "./service";

type Buckets = Awaited<ReturnType<typeof listBuckets>>;

export async function observe(
  api: Api,
  id: string,
): Promise<Observation | undefined> {
  const service = await findService(api, id);
  if (!service) return undefined;
  const messages = stateMessages(service);

  /** The service's state is worth showing even if the rest cannot be had. */
  function noted(error: unknown): undefined {
    if (!(error instanceof ProviderError)) throw error;
    messages.push(error.message);
  }
  const [buckets, challenge] = await Promise.all([
    isBeingDeleted(service) ? [] : listBuckets(api, service.uuid).catch(noted),
    service.custom_domains.length > 0
      ? challengeDomain(api).catch(noted)
      : undefined,
  ]);

  return {
    state: stateOf(service),
    messages,
    facts: [
      { label: "UUID", value: { copy: service.uuid } },
      { label: "Region", value: literal(service.region) },
      ...(buckets ? [{ label: "Stored", value: describeStored(buckets) }] : []),
    ],
    tables: [
      endpointTable(service),
      ...service.custom_domains.map(({ domain_name }) =>
        recordTable(service, domain_name, challenge),
      ),
      ...(buckets ? [bucketTable(buckets)] : []),
    ],
  };
}

async function challengeDomain(api: Api): Promise<string> {
  const path = ["load-balancer", "certificate-bundles", "dns-challenge-domain"];
  const purpose = "look up the target of the `_acme-challenge` records";
  const answer = z.object({ domain: z.string() });
  return (await api.get({ path, purpose }, answer)).domain;
}

function stateOf(service: Service): ObservedState {
  const { operational_state: label, configured_status } = service;
  if (isWorking(service)) return { phase: "working", label };
  return restingState(label, configured_status);
}

function isCustom({ custom_domains }: Service, name: string): boolean {
  return custom_domains.some(({ domain_name }) => domain_name === name);
}

function endpointTable(service: Service): ObservedTable {
  return {
    id: "endpoints",
    title: "Endpoints",
    columns: ["Type", "API", "Address"],
    rows: service.endpoints.flatMap((endpoint) => {
      const { domain_name: host, type } = endpoint;
      const addresses = {
        S3: host,
        IAM: textAt(endpoint, "iam_url"),
        STS: textAt(endpoint, "sts_url"),
      };
      const kind = isCustom(service, host) ? "custom domain" : type;
      return Object.entries(addresses)
        .filter(([, copy]) => copy !== "")
        .map(([api, copy]) => [kind, api, { copy }]);
    }),
    emptyText:
      service.configured_status === "stopped"
        ? "A stopped service has no endpoints."
        : "No endpoints. Each network gives the service one.",
  };
}

function recordTable(
  service: Service,
  name: string,
  challenge: string | undefined,
): ObservedTable {
  // Custom domains are listed as public endpoints too.
  const host = service.endpoints.find(
    ({ type, domain_name }) =>
      type === "public" && !isCustom(service, domain_name),
  )?.domain_name;
  const endpoint = host
    ? { copy: host }
    : "The public endpoint, which shows while the service is started";

  return {
    id: `dns-${name}`,
    title: `DNS records for ${name}`,
    description: "Create these where the domain's DNS is managed.",
    columns: ["Name", "Type", "Value"],
    rows: [
      [{ copy: name }, "CNAME", endpoint],
      [{ copy: `*.${name}` }, "CNAME", endpoint],
      [
        { copy: `_acme-challenge.${name}` },
        "CNAME",
        challenge ? { copy: challenge } : "Could not be looked up",
      ],
    ],
    emptyText: "",
  };
}

function describeStored(buckets: Buckets): string {
  const total = (key: "total_objects" | "total_size_bytes") =>
    buckets.reduce((sum, b) => sum + (b.deleted ? 0 : b[key]), 0);
  return `${describeBytes(total("total_size_bytes"))} in ${count(total("total_objects"), "object")}`;
}

function bucketTable(buckets: Buckets): ObservedTable {
  return {
    id: "buckets",
    title: "Buckets",
    description: "UpCloud refreshes these figures about every ten minutes.",
    columns: ["Bucket", "Objects", "Size", "State"],
    rows: buckets.map(({ name, deleted, total_objects, total_size_bytes }) => [
      literal(name),
      total_objects.toLocaleString("en"),
      describeBytes(total_size_bytes),
      deleted
        ? { phase: "working", label: "being erased" }
        : { phase: "ready", label: "ready" },
    ]),
    emptyText: "No buckets.",
  };
}
