import { literals } from "@/forms/bucket/wording";
import { textAt } from "@/forms/loose-spec";
import type { JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Context } from "@/lib/schema/field";
import type { Consequence } from "@/lib/schema/form";
import { accessConsequences } from "./policy/consequences";
import {
  isProtected,
  isPublic,
  isStopped,
  networksOf,
  rowsOnlyIn,
} from "./spec";

export function consequences(
  before: JsonObject,
  after: JsonObject,
  context: Context,
): Consequence[] {
  return [
    ...deletions(before, after, context),
    ...accessConsequences(before, after),
    ...publicAccess(before, after),
    ...privateAccess(before, after),
    ...domains(before, after),
    ...availability(before, after),
  ];
}

function* deletions(
  before: JsonObject,
  after: JsonObject,
  { live }: Context,
): Iterable<Consequence> {
  const when = live === false ? ", once this file is applied to a service" : "";
  const losses = {
    buckets: (name: string) =>
      `Deleting the bucket ${name} erases every object in it${when}.`,
    users: (name: string) =>
      `Deleting the user ${name} deletes its access keys${when}. Whatever uses them stops working, and they cannot be restored.`,
    groups: (name: string) =>
      `Deleting the group ${name} takes its policies from its members${when}. UpCloud cannot list who they are, so that cannot be restored.`,
  };
  for (const part of ["buckets", "users", "groups"] as const) {
    for (const { name } of rowsOnlyIn(before, after, part)) {
      const message = losses[part](literal(name));
      yield { effect: "destroys", path: [part], message };
    }
  }

  for (const { name } of rowsOnlyIn(before, after, "policies")) {
    const message = `Deleting the policy ${literal(name)} also deletes its earlier versions${when}.`;
    yield { effect: "notice", path: ["policies"], message };
  }
}

function* publicAccess(
  before: JsonObject,
  after: JsonObject,
): Iterable<Consequence> {
  if (isPublic(before) === isPublic(after)) return;
  const path = ["networks"];
  yield isPublic(after)
    ? {
        effect: "widens",
        path,
        message:
          "The service becomes reachable from the internet. Access keys then work from anywhere, and anyone can read what a bucket's policy makes public.",
      }
    : {
        effect: "narrows",
        path,
        message:
          "The public endpoint goes away. Only clients on the service's private networks can still connect.",
      };
}

function* privateAccess(
  before: JsonObject,
  after: JsonObject,
): Iterable<Consequence> {
  const namesByUuid = (spec: JsonObject) =>
    new Map(
      networksOf(spec, "private")
        .map((row) => [textAt(row, "uuid"), textAt(row, "name")] as const)
        .filter(([uuid]) => uuid !== ""),
    );
  const [had, has] = [namesByUuid(before), namesByUuid(after)];
  const path = ["networks"];

  for (const [uuid, name] of has) {
    const network = describeNetwork(uuid, name);
    if (!had.has(uuid)) {
      const message = `Servers on ${network} can reach the service.`;
      yield { effect: "widens", path, message };
    } else if (had.get(uuid) !== name) {
      const message = `Renaming detaches ${network} and attaches it again, so its servers lose access for a while.`;
      yield { effect: "narrows", path, message };
    }
  }
  for (const [uuid, name] of had) {
    if (has.has(uuid)) continue;
    const message = `Servers on ${describeNetwork(uuid, name)} lose their private endpoint.`;
    yield { effect: "narrows", path, message };
  }
}

function describeNetwork(uuid: string, name: string): string {
  const id = literal(uuid);
  return `the private network ${name ? `${literal(name)} (${id})` : id}`;
}

function* domains(
  before: JsonObject,
  after: JsonObject,
): Iterable<Consequence> {
  const part = "custom_domains";
  for (const { name, index } of rowsOnlyIn(after, before, part)) {
    const records = literals([name, `*.${name}`, `_acme-challenge.${name}`]);
    const message = `${literal(name)} works once ${records} have their CNAME records.`;
    yield { effect: "notice", path: [part, index], message };
  }
  for (const { name } of rowsOnlyIn(before, after, part)) {
    const message = `Clients can no longer use ${literal(name)}. Remove its three DNS records too.`;
    yield { effect: "narrows", path: [part], message };
  }
}

function* availability(
  before: JsonObject,
  after: JsonObject,
): Iterable<Consequence> {
  const path = ["configured_status"];
  if (!isStopped(before) && isStopped(after)) {
    const message =
      "A stopped service has no endpoints, so no client can reach any bucket. The objects are kept.";
    yield { effect: "narrows", path, message };
  }
  if (isStopped(before) && !isStopped(after) && isPublic(after)) {
    const message = "The service is reachable from the internet again.";
    yield { effect: "widens", path, message };
  }
  if (isProtected(before) && !isProtected(after)) {
    const message = "The service can be stopped and deleted again.";
    yield { effect: "notice", path: ["termination_protection"], message };
  }
}
