import { isObject, type Slot } from "@/lib/patch/json";
import { applyMergePatch } from "@/lib/patch/merge-patch";
import { getAt } from "@/lib/patch/path";
import { kindOf, type Cluster } from "./cluster";
import type { StoredObject } from "./kind";
import type { NineReply, NineRequest } from "./request";
import { Refusal } from "./status";

/** Carries out an authenticated request, or throws a `Refusal`. */
export function serve(own: Cluster, request: NineRequest): NineReply {
  const { method, group, project, plural = "", name } = request;
  const exists = group ? kindOf(plural)?.group === group : plural === "secrets";
  if (!exists) {
    throw new Refusal(404, "the server could not find the requested resource");
  }
  const { organization, organizationAccess } = own.options;
  const cluster =
    project === organization && organizationAccess ? own.home : own;
  const { options } = cluster;
  const needsAdmin = method !== "GET" || plural === "secrets";
  if (project !== options.project || (needsAdmin && options.role !== "admin")) {
    const message = `${plural} is forbidden in the namespace "${project}"`;
    throw new Refusal(403, message, { name, kind: plural });
  }

  if (name === undefined) {
    if (method === "GET") return list(cluster, plural, request);
    if (method === "POST") return create(cluster, plural, request);
  } else {
    if (method === "GET") cluster.noteRead(plural, name);
    const object = cluster.require(plural, name);
    if (method === "GET") return { status: 200, body: object };
    if (method === "PATCH") return patch(cluster, plural, object, request);
    if (method === "DELETE") {
      cluster.beginDeletion(plural, object);
      return { status: 200, body: object };
    }
  }
  throw new Refusal(405, "the server does not allow this method");
}

function list(cluster: Cluster, plural: string, { query }: NineRequest) {
  const [label, value] = query.labelSelector?.split("=") ?? [];
  const after = Buffer.from(query.continue ?? "", "base64url").toString();
  if (query.continue && !after.startsWith(`${plural}/`)) {
    throw new Refusal(400, "continue key is not valid");
  }
  const rest = cluster
    .all(plural)
    .filter(({ metadata }) => `${plural}/${metadata.name}` > after)
    .filter(({ metadata }) => !label || metadata.labels?.[label] === value);

  const limit = Number(query.limit ?? Infinity);
  const items = rest.slice(0, Math.min(limit, cluster.options.pageSize));
  const last = Buffer.from(`${plural}/${items.at(-1)?.metadata.name}`);
  const next = items.length < rest.length ? last.toString("base64url") : "";
  return { status: 200, body: { metadata: { continue: next }, items } };
}

function bodyOf({ headers, body }: NineRequest, type: string) {
  if (headers["content-type"] !== type) {
    throw new Refusal(415, `accepted media types include: ${type}`);
  }
  if (!isObject(body)) throw new Refusal(400, "the body is not a JSON object");
  return body;
}

function create(cluster: Cluster, plural: string, request: NineRequest) {
  const body = bodyOf(request, "application/json");
  const name = String(getAt(body, ["metadata", "name"]));
  const namespace = getAt(body, ["metadata", "namespace"]) ?? request.project;
  if (namespace !== request.project) {
    throw new Refusal(400, "the namespace does not match that of the request");
  }
  if (cluster.find(plural, name)) {
    const message = `${plural} "${name}" already exists`;
    throw new Refusal(409, message, { name, kind: plural }, "AlreadyExists");
  }
  return { ...write(cluster, plural, body, request), status: 201 };
}

function patch(
  cluster: Cluster,
  plural: string,
  old: StoredObject,
  request: NineRequest,
) {
  const body = bodyOf(request, "application/merge-patch+json");
  const patched = applyMergePatch(JSON.parse(JSON.stringify(old)), body);
  const { name, resourceVersion } = old.metadata;
  if (getAt(patched, ["metadata", "resourceVersion"]) !== resourceVersion) {
    const message = `Operation cannot be fulfilled on ${plural} "${name}": the object has been modified`;
    throw new Refusal(409, message, { name, kind: plural });
  }
  return write(cluster, plural, patched, request, old);
}

function write(
  cluster: Cluster,
  plural: string,
  given: Slot,
  { query }: NineRequest,
  old?: StoredObject,
): NineReply {
  const dropped: string[] = [];
  function keep(field: string) {
    if (cluster.knows(field)) return true;
    dropped.push(`unknown field "${field}"`);
    return false;
  }
  const object = cluster.prepare(plural, given, keep, old);
  if (dropped.length > 0 && query.fieldValidation === "Strict") {
    throw new Refusal(400, `strict decoding error: ${dropped.join(", ")}`);
  }

  const warning = dropped.map((text) => `299 - ${JSON.stringify(text)}`).join();
  return {
    status: 200,
    headers: warning ? { warning } : {},
    body: query.dryRun === "All" ? object : cluster.store(plural, object),
  };
}
