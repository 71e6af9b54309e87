import { member, type JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Consequence } from "@/lib/schema/form";
import { describeOrigins } from "../bucket/cors/field";
import { covers } from "../bucket/cors/rule";
import { textsAt } from "../bucket/members";
import { literals } from "../bucket/wording";
import { ABILITIES, rolesOf } from "./permissions";
import { describeDeletion, policiesOf, preempts } from "./policies";

type Consequences = Iterable<Consequence>;

export function consequences(before: JsonObject, after: JsonObject) {
  return [ofExpiry, ofVersioning, ofPublic, ofRoles, ofCors, ofHosts].flatMap(
    (find) => [...find(before, after)],
  );
}

function* ofExpiry(before: JsonObject, after: JsonObject): Consequences {
  if (before.lifecyclePolicies === after.lifecyclePolicies) return;
  const earlier = policiesOf(before);

  for (const [index, policy] of policiesOf(after).entries()) {
    if (earlier.some((other) => preempts(other, policy))) continue;
    const what = describeDeletion(policy, "ALL objects in the bucket");
    const archives = policy.isLive && after.versioning === true;
    const sentences = [
      `A policy ${archives ? "" : "permanently "}deletes ${what}.`,
      !policy.days && "Nine does not say when, so it may be at once.",
      "This includes what is already stored.",
      archives &&
        "Versioning is on, so the data stays until its old version is deleted.",
    ];
    yield {
      effect: "destroys",
      path: ["lifecyclePolicies", index],
      message: sentences.filter(Boolean).join(" "),
    };
  }
}

function* ofVersioning(before: JsonObject, after: JsonObject): Consequences {
  const [was, is] = [before.versioning === true, after.versioning === true];
  if (was === is) return;
  const path = ["versioning"];
  const policies = policiesOf(after);

  if (was && policies.some(({ isLive }) => isLive)) {
    const message =
      "Without versioning, lifecycle policies permanently delete objects, instead of keeping them as old versions.";
    yield { effect: "destroys", path, message };
  } else if (was) {
    const message =
      "From now on, objects cannot be recovered once they are overwritten or deleted.";
    yield { effect: "notice", path, message };
  } else if (policies.every(({ isLive }) => isLive)) {
    const message =
      "No lifecycle policy deletes old versions, so each is kept and billed.";
    yield { effect: "notice", path, message };
  }
}

const PUBLIC = {
  publicRead: "read every object",
  publicList: "list the key of every object",
};

function* ofPublic(before: JsonObject, after: JsonObject): Consequences {
  for (const [key, ability] of Object.entries(PUBLIC)) {
    const [was, is] = [before[key] === true, after[key] === true];
    if (is && !was) {
      const message = `Anyone on the internet may now ${ability}, without credentials.`;
      yield { effect: "widens", path: [key], message };
    } else if (was && !is) {
      const message = `It now takes credentials to ${ability}.`;
      yield { effect: "narrows", path: [key], message };
    }
  }
}

function accessChange(from: string | undefined, to: string | undefined) {
  if (to === undefined) return ["narrows", "no longer use it"] as const;
  if (to === "reader" && from) return ["narrows", "now only read"] as const;
  const ability = ABILITIES.get(to) ?? `act as ${literal(to)}`;
  return ["widens", `now ${ability}`] as const;
}

function* ofRoles(before: JsonObject, after: JsonObject): Consequences {
  const [old, now] = [rolesOf(before), rolesOf(after)];
  // Users whose access changes alike share a sentence.
  const alike = new Map<string, [Consequence["effect"], string[]]>();
  for (const user of new Set([...now.keys(), ...old.keys()])) {
    if (old.get(user) === now.get(user)) continue;
    const [effect, words] = accessChange(old.get(user), now.get(user));
    if (!alike.has(words)) alike.set(words, [effect, []]);
    alike.get(words)?.[1].push(user);
  }
  for (const [words, [effect, users]] of alike) {
    const message = `${literals(users, 8)} may ${words}.`;
    yield { effect, path: ["permissions"], message };
  }
}

function* ofCors(before: JsonObject, after: JsonObject): Consequences {
  if (before.cors === after.cors) return;
  function beyond(spec: JsonObject, other: JsonObject, key: string) {
    const fold = (text: string) =>
      key === "origins" ? text : text.toLowerCase();
    const patterns = textsAt(other.cors, key).map(fold);
    return textsAt(spec.cors, key).filter(
      (text) => !patterns.some((pattern) => covers(pattern, fold(text))),
    );
  }

  const gained = describeOrigins(beyond(after, before, "origins"));
  const lost = describeOrigins(beyond(before, after, "origins"));
  if (gained) {
    const message = `Pages from ${gained} may now make requests.`;
    yield { effect: "widens", path: ["cors", "origins"], message };
  }
  if (lost) {
    const message =
      lost === "any origin"
        ? "Pages from origins that are not listed may no longer make requests."
        : `Pages from ${lost} may no longer make requests.`;
    yield { effect: "narrows", path: ["cors"], message };
  }
  if (member(before.cors, "origins") === undefined) return;

  const verbs = { allowedHeaders: "send", responseHeaders: "read" };
  for (const [key, verb] of Object.entries(verbs)) {
    const headers = literals(beyond(after, before, key));
    const message = `Pages on the allowed origins may now ${verb} ${headers}.`;
    if (headers) yield { effect: "widens", path: ["cors", key], message };
  }
}

function* ofHosts(before: JsonObject, after: JsonObject): Consequences {
  const path = ["customHostnames"];
  function only(spec: JsonObject, other: JsonObject) {
    const others = new Set(textsAt(other, "customHostnames"));
    const hosts = textsAt(spec, "customHostnames");
    return literals(hosts.filter((host) => !others.has(host)));
  }

  const [added, removed] = [only(after, before), only(before, after)];
  if (added) {
    const message = `The bucket answers at ${added} once Nine has verified the DNS records.`;
    yield { effect: "notice", path, message };
  }
  if (removed) {
    const message = `Links to ${removed} stop working. Remove the DNS records too.`;
    yield { effect: "narrows", path, message };
  }
}
