/** A Helm chart's values, and the form for them. */
const text = { type: "string" };
const secret = { type: "string", writeOnly: true };

export const VALUES_SCHEMA = {
  title: "Chart values",
  type: "object",
  properties: {
    replicaCount: { title: "Replicas", type: "integer", minimum: 1 },
    image: {
      type: "object",
      properties: { repository: text, tag: text },
    },
    storageClass: { type: ["string", "null"] },
    env: {
      type: "array",
      "x-key": "name",
      items: { type: "object", properties: { name: text, value: text } },
    },
    database: {
      type: "object",
      properties: { user: text, password: secret, key: secret },
    },
  },
};

export const VALUES = `# Values for the shop.
replicaCount: 2 # one per zone

image:
  repository: 'registry.example.com/shop'
  # Pinned until the checkout is migrated.
  tag: "1.10"

storageClass: ~
accountId: 12345678901234567890
tolerations: []

env:
  - name: MODE
    value: production
    valueFrom: null
  - { name: TEAM, value: web }
`;
