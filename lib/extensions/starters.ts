import { FILE_NAMES, type Content, type ExtensionName } from "./extension";

const blueprint = (name: string) => `name: ${name}
title: Team bucket
description: A bucket that keeps earlier versions.
version: 1.0.0
providers: [local, s3]

steps:
  - id: storage
    title: Storage
    inputs:
      bucket:
        type: string
        title: Bucket name
        default: "{{deployment.name}}"

components:
  - name: storage
    title: Versioned bucket
    resources:
      - id: bucket
        name: "{{answers.bucket}}"
        kind: bucket
        spec:
          versioning: Enabled
`;

const component = (name: string) => `name: ${name}
title: Versioned bucket
version: 1.0.0

with:
  name: "{{deployment.name}}"

resources:
  - id: bucket
    name: "{{with.name}}"
    kind: bucket
    spec:
      versioning: Enabled

outputs:
  name: { label: Bucket, value: "{{resources.bucket.name}}" }
`;

const FORM = `title: Service
type: object
required: [port]
properties:
  port: { type: integer, title: Port, minimum: 1, maximum: 65535 }
`;

const TEMPLATE = `# {{ name }} ({{ kind }})
{% for key, value in spec -%}
{{ key }} = {{ value | json_encode }}
{% endfor -%}
`;

/** A small extension that works, to begin from. */
export function starterFor({ type, name }: ExtensionName): Content {
  if (type === "form") return { files: { "schema.yaml": FORM } };
  const texts = {
    blueprint: blueprint(name),
    component: component(name),
    template: TEMPLATE,
  };
  return { files: { [FILE_NAMES[type]]: texts[type] } };
}
