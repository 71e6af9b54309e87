import * as z from "zod";
import {
  bodyOf,
  created,
  duplicate,
  found,
  noContent,
  ok,
  Refusal,
  route,
  type Route,
  type Routed,
} from "../route";
import { BUILT_IN_POLICIES } from "./built-in-policies";
import { encodedDocument, storedDocument } from "./documents";
import {
  arnOf,
  BASE,
  remove,
  type Policy,
  type PolicyVersion,
  type Service,
  type Store,
} from "./store";

const policySchema = z.strictObject({
  name: z.string().regex(/^[\w+=,.@-]{1,128}$/),
  description: z.string().min(1).max(1000).optional(),
  document: z.string(),
});

const versionSchema = z.strictObject({
  document: z.string(),
  is_default: z.boolean().default(false),
});

const policiesOf = (service: Service) => [
  ...BUILT_IN_POLICIES,
  ...service.policies,
];

export function policyNamed(service: Service, name: string): Policy {
  return found(policiesOf(service).find((policy) => policy.name === name));
}

export function policyArn(service: Service, { name, system }: Policy): string {
  return arnOf(system ? undefined : service, `policy/${name}`);
}

function attachmentCount({ users, groups }: Service, { name }: Policy) {
  return [...users, ...groups].filter((h) => h.policies.includes(name)).length;
}

function summaryAnswer(service: Service, policy: Policy) {
  const { versions, versionsMade, ...fields } = policy;
  const attachment_count = attachmentCount(service, policy);
  return { ...fields, arn: policyArn(service, policy), attachment_count };
}

function versionNamed({ versions }: Policy, id: string): PolicyVersion {
  return found(versions.find(({ version_id }) => version_id === id));
}

function versionAnswer(policy: Policy, version: PolicyVersion) {
  return {
    ...version,
    document: encodedDocument(version.document, policy.system),
    is_default: version.version_id === policy.default_version_id,
  };
}

function policyAnswer(service: Service, policy: Policy) {
  const version = versionNamed(policy, policy.default_version_id);
  const { document } = versionAnswer(policy, version);
  return { ...summaryAnswer(service, policy), document };
}

export function createPolicy(store: Store, service: Service, body: unknown) {
  const { document, ...given } = bodyOf({ body }, policySchema);
  if (policiesOf(service).some(({ name }) => name === given.name)) {
    throw duplicate("name");
  }
  const created_at = store.now();
  const first = { document: storedDocument(document), created_at };
  const policy: Policy = {
    ...given,
    system: false,
    created_at,
    updated_at: created_at,
    default_version_id: "v1",
    versions: [{ version_id: "v1", ...first }],
    versionsMade: 1,
  };
  service.policies.push(policy);
  return policy;
}

export function createVersion(store: Store, policy: Policy, body: unknown) {
  const given = bodyOf({ body }, versionSchema);
  const document = storedDocument(given.document);
  if (policy.versions.length >= store.behaviour.maxPolicyVersions) {
    const message = "The policy has as many versions as it may.";
    throw new Refusal(409, "LIMIT_EXCEEDED", message);
  }
  const version_id = `v${++policy.versionsMade}`;
  const version = { version_id, document, created_at: store.now() };
  policy.versions.push(version);
  policy.updated_at = version.created_at;
  if (given.is_default) policy.default_version_id = version_id;
  return version;
}

export function policyRoutes(store: Store): Route[] {
  const all = `${BASE}/:id/policies`;
  const one = `${all}/:policy`;

  const policyOf = (request: Routed) =>
    policyNamed(store.serviceOf(request), request.param("policy"));

  function ownPolicyOf(request: Routed): Policy {
    store.writable(request);
    const policy = policyOf(request);
    if (!policy.system) return policy;
    throw new Refusal(403, "ACTION_FORBIDDEN", "The policy is built in.");
  }

  const inUse = (message: string) => new Refusal(409, "IN_USE", message);

  return [
    route("GET", all, (request) => {
      const service = store.serviceOf(request);
      return ok(policiesOf(service).map((p) => summaryAnswer(service, p)));
    }),

    route("POST", all, (request) => {
      const service = store.writable(request);
      const policy = createPolicy(store, service, request.body);
      return created(policyAnswer(service, policy));
    }),

    route("GET", one, (request) =>
      ok(policyAnswer(store.serviceOf(request), policyOf(request))),
    ),

    route("PATCH", one, (request) => {
      const policy = ownPolicyOf(request);
      const body = bodyOf(request, z.strictObject({ version_id: z.string() }));
      policy.default_version_id = versionNamed(
        policy,
        body.version_id,
      ).version_id;
      policy.updated_at = store.now();
      return ok(policyAnswer(store.serviceOf(request), policy));
    }),

    route("DELETE", one, (request) => {
      const service = store.serviceOf(request);
      const policy = ownPolicyOf(request);
      if (attachmentCount(service, policy) > 0) {
        throw inUse("The policy is still attached.");
      }
      remove(service.policies, policy);
      return noContent();
    }),

    route("GET", `${one}/versions`, (request) => {
      const policy = policyOf(request);
      return ok(policy.versions.map((v) => versionAnswer(policy, v)).reverse());
    }),

    route("POST", `${one}/versions`, (request) => {
      const policy = ownPolicyOf(request);
      const version = createVersion(store, policy, request.body);
      return created(versionAnswer(policy, version));
    }),

    route("GET", `${one}/versions/:version`, (request) => {
      const policy = policyOf(request);
      const version = versionNamed(policy, request.param("version"));
      return ok(versionAnswer(policy, version));
    }),

    route("DELETE", `${one}/versions/:version`, (request) => {
      const policy = ownPolicyOf(request);
      const version = versionNamed(policy, request.param("version"));
      if (version.version_id === policy.default_version_id) {
        throw inUse("The default version cannot be deleted.");
      }
      remove(policy.versions, version);
      return noContent();
    }),
  ];
}
