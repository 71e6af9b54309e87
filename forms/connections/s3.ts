import * as z from "zod";
import type { JsonObject } from "@/lib/patch/json";
import { group } from "@/lib/schema/containers";
import type { Finding, Option } from "@/lib/schema/field";
import {
  optional,
  password,
  picker,
  select,
  text,
  toggle,
} from "@/lib/schema/inputs";
import { regionName } from "../account/names";
import type { ConnectionForm } from "./connection-form";

const REGIONS: Option[] = Object.entries({
  "us-east-1": "N. Virginia, and most S3-compatible servers",
  "us-east-2": "Ohio",
  "us-west-1": "N. California",
  "us-west-2": "Oregon",
  "ca-central-1": "Canada",
  "sa-east-1": "São Paulo",
  "eu-central-1": "Frankfurt",
  "eu-central-2": "Zurich",
  "eu-north-1": "Stockholm",
  "eu-west-1": "Ireland",
  "eu-west-2": "London",
  "eu-west-3": "Paris",
  "ap-northeast-1": "Tokyo",
  "ap-northeast-2": "Seoul",
  "ap-south-1": "Mumbai",
  "ap-southeast-1": "Singapore",
  "ap-southeast-2": "Sydney",
}).map(([value, hint]) => ({ value, hint }));

const COMPATIBLE_REGIONS: Option[] = [
  { value: "us-east-1", hint: "Right for most servers" },
  { value: "default", hint: "Ceph's default zone group" },
  { value: "auto", hint: "Services that choose for you" },
];

const isCompatible = ({ service }: JsonObject) => service !== "aws";

function* endpointFindings(endpoint: string): Iterable<Finding> {
  if (!/^https?:\/\//i.test(endpoint)) {
    const value = `https://${endpoint.replace(/^\w+:\/\//, "")}`;
    const fix = { label: "Use https://", value };
    yield { message: "Start with https:// or http://.", fix };
  } else if (!URL.canParse(endpoint)) {
    yield { message: "Enter an address such as https://s3.example.com." };
  } else {
    const { username, password, search, hash } = new URL(endpoint);
    if (username || password || search || hash) {
      yield { message: "Leave out any user name, password, ? or #." };
    }
  }
}

const key = z
  .string()
  .max(4096)
  .regex(/^[!-~]+$/, "Remove spaces and line breaks; a key has none.");

const settings = group(
  {
    service: optional(
      select({
        label: "Service",
        initial: "aws",
        options: [
          { value: "aws", label: "Amazon S3" },
          { value: "ceph", label: "Ceph" },
          { value: "minio", label: "MinIO" },
          { value: "other", label: "Other S3-compatible" },
        ],
      }),
    ),
    endpoint: optional(
      text({
        label: "Endpoint",
        help: "The S3 API's address, without a bucket name. Ceph usually listens on port 7480 and MinIO on 9000.",
        placeholder: "https://s3.example.com",
        mono: true,
        when: isCompatible,
        schema: z.string().max(2048),
        rules: [endpointFindings],
      }),
    ),
    region: picker({
      label: "Region",
      initial: "us-east-1",
      custom: true,
      options: (siblings) =>
        isCompatible(siblings) ? COMPATIBLE_REGIONS : REGIONS,
      schema: regionName,
    }),
    accessKeyId: text({ label: "Access key ID", mono: true, schema: key }),
    secretAccessKey: password({ label: "Secret access key", schema: key }),
    sessionToken: optional(
      password({
        label: "Session token",
        help: "Only for temporary credentials.",
        schema: key,
      }),
    ),
    forcePathStyle: optional(
      toggle({
        label: "Path-style addresses",
        help: "Puts the bucket in the path instead of the host name. Most self-hosted servers need this.",
        initial: true,
        when: isCompatible,
      }),
    ),
  },
  {
    label: "Settings",
    rules: [
      function* ({ service, endpoint }) {
        if (service && service !== "aws" && !endpoint) {
          yield { path: ["endpoint"], message: "Endpoint is required." };
        }
      },
    ],
  },
);

export const s3Settings = settings.schema;

export const s3Connection: ConnectionForm = {
  provider: "s3",
  title: "S3",
  description: "Buckets on Amazon S3, Ceph, MinIO or any compatible service.",
  live: true,
  preflight: true,
  kinds: { bucket: {} },
  regions: REGIONS,
  settings,
  destination: ["endpoint"],
  credentials: ["accessKeyId", "secretAccessKey", "sessionToken"],
  summarize: ({ endpoint, region }) =>
    String(endpoint ?? `Amazon S3, ${region}`),
};
