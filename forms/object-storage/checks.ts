/** Advice, mostly from UpCloud's best practices, that a spec can answer. */
import { splitArn } from "@/forms/bucket/policy/statement";
import { literals } from "@/forms/bucket/wording";
import { rowsAt } from "@/forms/loose-spec";
import { groupBy } from "@/lib/patch/group-by";
import { member, type JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Finding } from "@/lib/schema/field";
import { statementsIn } from "./policy/breadth";
import { BUILT_IN } from "./policy/built-in";
import { recognize } from "./policy/grid";
import { isOversized } from "./policy/rules";
import { attachedTo, attachmentsIn, namedRows, networksOf } from "./spec";

export function checks(spec: JsonObject): Finding[] {
  return [
    ...reachability(spec),
    ...bucketNames(spec),
    ...sharedBuckets(spec),
    ...attachments(spec),
    ...idleUsers(spec),
    ...policyContents(spec),
  ];
}

function* reachability(spec: JsonObject): Iterable<Finding> {
  const path = ["networks"];
  if (rowsAt(spec, "networks").length === 0) {
    if (rowsAt(spec, "buckets").length === 0) return;
    const message =
      "The service has no network, so nothing can reach its buckets. Add public access or a private network.";
    yield { path, message };
  } else if (networksOf(spec, "private").length === 0) {
    const message =
      "If UpCloud servers in this region use the service, attach their private network: that is faster, and outside the transfer quota.";
    yield { path, message };
  }
}

const HOST_LABEL = /^[a-z0-9][a-z0-9-]{1,61}[a-z0-9]$/;

function* bucketNames(spec: JsonObject): Iterable<Finding> {
  const buckets = [...namedRows(spec, "buckets").values()];
  const isStructured = ({ name }: { name: string }) =>
    name.split("-").length >= 3;
  const structured = buckets.filter(isStructured);
  const model = structured.length * 2 > buckets.length && structured[0];

  for (const bucket of buckets) {
    const path = ["buckets", bucket.index, "name"];
    if (!HOST_LABEL.test(bucket.name)) {
      const message = `${literal(bucket.name)} is unusual for S3, so clients may refuse it or need path-style addresses. Prefer 3 to 63 lower-case letters, digits and hyphens.`;
      yield { path, message };
    } else if (model && !isStructured(bucket)) {
      const message = `Most buckets here are named like ${literal(model.name)}. One pattern, such as project-environment-purpose, keeps them easy to tell apart.`;
      yield { path, message };
    }
  }
}

/** Users who each write under their own prefix of one bucket are its tenants. */
function* sharedBuckets(spec: JsonObject): Iterable<Finding> {
  const policies = [...namedRows(spec, "policies").values()];
  const grants = new Map(
    policies
      .filter(({ row }) => !isOversized(member(row, "document")))
      .map(({ name, row }) => [name, recognize(member(row, "document")).found]),
  );
  const writers = [...namedRows(spec, "users").values()].flatMap((user) =>
    attachedTo(user.row)
      .flatMap((policy) => grants.get(policy) ?? [])
      .filter(({ grant }) => grant.access === "write" && grant.prefix)
      .map(({ grant }) => ({ ...grant, user: user.name })),
  );

  const byBucket = groupBy(writers, ({ bucket }) => bucket);
  for (const { name, index } of namedRows(spec, "buckets").values()) {
    const tenants = byBucket.get(name) ?? [];
    const users = [...new Set(tenants.map(({ user }) => user))];
    const prefixes = new Set(tenants.map(({ prefix }) => prefix));
    if (users.length < 2 || prefixes.size < 2) continue;
    const message = `${literals(users)} write to separate parts of ${literal(name)}. A bucket has one request queue, so a bucket each keeps them from slowing each other down.`;
    yield { path: ["buckets", index, "name"], message };
  }
}

function* attachments(spec: JsonObject): Iterable<Finding> {
  const own = namedRows(spec, "policies");
  const all = attachmentsIn(spec).filter(({ policy }) => policy !== "");

  for (const { policy, noun, holder, path: row } of all) {
    const path = [...row, "name"];
    const subject = holder ? `The ${noun} ${literal(holder)}` : `This ${noun}`;
    if (policy === "ECSS3FullAccess") {
      const message = `${subject} may do anything to every bucket, even delete it. If one bucket is enough, add a policy for that one.`;
      yield { path, message };
    } else if (policy === "IAMFullAccess") {
      const message = `${subject} may change policies and create keys, and so can take any access. Keep this for administrators.`;
      yield { path, message };
    } else if (!own.has(policy) && !BUILT_IN.has(policy)) {
      const message = `This service has no policy ${literal(policy)}. Unless UpCloud has built it in, choose another or add it on the Policies tab.`;
      yield { path, message };
    }
  }

  const used = new Set(all.map(({ policy }) => policy));
  for (const { name, index } of own.values()) {
    if (used.has(name)) continue;
    const message = `No user or group has ${literal(name)}. Attach it on the Users tab.`;
    yield { path: ["policies", index, "name"], message };
  }
}

function* idleUsers(spec: JsonObject): Iterable<Finding> {
  // A user may be in a group, and UpCloud cannot say.
  if (rowsAt(spec, "groups").length > 0) return;
  for (const { name, row, index } of namedRows(spec, "users").values()) {
    if (attachedTo(row).length > 0) continue;
    const message = `${literal(name)} has no policy, so it can do only what a bucket's own policy allows.`;
    yield { path: ["users", index, "policies"], message };
  }
}

function* policyContents(spec: JsonObject): Iterable<Finding> {
  const buckets = namedRows(spec, "buckets");
  for (const { name, row, index } of namedRows(spec, "policies").values()) {
    const document = member(row, "document");
    if (isOversized(document)) continue;
    const path = ["policies", index, "document"];
    const allowing = statementsIn(document).filter(
      ({ effect, resources }) => effect === "Allow" && !resources.negated,
    );
    const placesOf = ({ resources }: (typeof allowing)[number]) =>
      resources.names.flatMap((arn) => splitArn(arn) ?? []);

    const isFull = allowing.some(
      (statement) =>
        !statement.actions.negated &&
        statement.actions.names.some((action) => /^(s3:)?\*$/i.test(action)) &&
        placesOf(statement).some(({ bucket }) => bucket === "*"),
    );
    if (isFull) {
      const message = `${literal(name)} allows everything on every bucket. If one bucket is enough, name it.`;
      yield { path, message };
    }

    const places = allowing.flatMap(placesOf);
    const missing = [...new Set(places.map(({ bucket }) => bucket))].filter(
      (bucket) => /^[\w.-]+$/.test(bucket) && !buckets.has(bucket),
    );
    if (missing.length > 0) {
      const message = `${literal(name)} grants access to ${literals(missing)}, which this service does not have. Correct the name, or add the bucket.`;
      yield { path, message };
    }
    if (places.some(({ key }) => key?.startsWith("/"))) {
      const message = `A prefix in ${literal(name)} starts with \`/\`, so it probably matches nothing: keys do not usually. Remove the slash.`;
      yield { path, message };
    }
  }
}
