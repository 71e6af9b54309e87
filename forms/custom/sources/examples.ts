import type { SourceType } from "./source";

interface Example {
  kind: string;
  hint: string;
  files: Record<string, string>;
}

const SCHEMA = `$schema: https://json-schema.org/draft/2020-12/schema
title: Web service
description: The values of a Helm chart.
type: object
required: [image]
properties:
  image:
    type: string
    default: nginx:1.27
  replicas:
    type: integer
    minimum: 1
    default: 2
  logLevel:
    enum: [debug, info, warn]
  apiToken:
    title: API token
    type: string
    writeOnly: true
  ports:
    type: array
    x-key: name
    items:
      title: Port
      type: object
      required: [name, port]
      properties:
        name: { type: string }
        port: { type: integer, minimum: 1, maximum: 65535 }
`;

const CRD = `apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: backups.example.com
spec:
  group: example.com
  scope: Namespaced
  names: { kind: Backup, plural: backups }
  versions:
    - name: v1
      served: true
      storage: true
      schema:
        openAPIV3Schema:
          description: A scheduled copy of a volume.
          type: object
          required: [spec]
          properties:
            spec:
              type: object
              required: [volume]
              properties:
                volume:
                  type: string
                schedule:
                  description: A cron expression.
                  type: string
                keep:
                  type: integer
                  minimum: 1
                  default: 7
`;

const DIALOG = `name = "File share"
description = "An NFS share, and who may mount it."

[[elements]]
name = "path"
type = "text"
prompt = "Path"
placeholder = "/srv/projects"
required = true
nickel_path = ["share", "path"]

[[elements]]
name = "use_kerberos"
type = "confirm"
prompt = "Require Kerberos?"
default = "false"

[[elements]]
name = "realm"
type = "text"
prompt = "Realm"
when = "use_kerberos == true"
required = true
nickel_path = ["share", "auth", "realm"]

[[elements]]
name = "clients"
type = "repeatinggroup"
prompt = "Allowed clients"
fragment = "parts/client.toml"
max_items = "\${constraint.clients.max_items}"
nickel_path = ["share", "clients"]
`;

const CLIENT = `name = "Client"

[[elements]]
name = "host"
type = "text"
prompt = "Host or network"
required = true

[[elements]]
name = "access"
type = "select"
prompt = "Access"
default = "ro"
options = [
  { value = "ro", label = "Read only" },
  { value = "rw", label = "Read and write" },
]
`;

const SAMPLE = `# How many requests are handled at once.
workers = 4
debug = false

[database]
host = "db.internal"
port = 5432
password = "change-me"

[[queues]]
name = "mail"
# Seconds before a job is given up.
timeout = 30

[[queues]]
name = "reports"
timeout = 600
`;

/** Something to start from, for each type of source. */
export const EXAMPLES: Record<SourceType, Example> = {
  "json-schema": {
    kind: "web-service",
    hint: "Such as a Helm chart's values.schema.json, as JSON or YAML.",
    files: { "schema.yaml": SCHEMA },
  },
  crd: {
    kind: "backup",
    hint: "The form edits a whole manifest of that kind.",
    files: { "crd.yaml": CRD },
  },
  typedialog: {
    kind: "file-share",
    hint: "A TOML form with its fragments and constraints.",
    files: {
      "form.toml": DIALOG,
      "parts/client.toml": CLIENT,
      "constraints.toml": "[clients]\nmax_items = 16\n",
    },
  },
  sample: {
    kind: "worker",
    hint: "No schema? Formwork infers one from a YAML, TOML or JSON file.",
    files: { "worker.toml": SAMPLE },
  },
};
