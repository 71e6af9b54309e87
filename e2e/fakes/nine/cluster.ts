import { randomUUID } from "node:crypto";
import { equal, type JsonObject, type Slot } from "@/lib/patch/json";
import { applyMergePatch } from "@/lib/patch/merge-patch";
import { admit, type OnUnknown } from "./admission";
import type { StoredObject } from "./kind";
import { kinds } from "./kinds";
import type { FakeNineOptions } from "./options";
import { invalid, Refusal } from "./status";

export const kindOf = (plural: string) =>
  kinds.find((kind) => kind.plural === plural);

const now = () => new Date().toISOString().replace(/\.\d+/, "");
const asJson = (value: unknown): JsonObject =>
  JSON.parse(JSON.stringify(value));

/** One project's objects, and the controllers that act on them. */
export class Cluster {
  private objects = new Map<string, Map<string, StoredObject>>();
  /** How many more reads each object takes to be reconciled. */
  private waiting = new Map<string, number>();
  /** Fields outside the schemas that this server knows, as a newer one would. */
  private newFields = new Set<string>();
  private version = 88_000;

  private defaultProject: Cluster | undefined;
  /** The settings in each application's `.deploio.yaml`. */
  readonly repositories = new Map<string, JsonObject>();

  constructor(readonly options: FakeNineOptions) {}

  /** The organisation's default project, which may be this one. */
  get home(): Cluster {
    const { project, organization } = this.options;
    if (project === organization) return this;
    return (this.defaultProject ??= new Cluster({
      ...this.options,
      project: organization,
    }));
  }

  private shelf(plural: string) {
    const shelf = this.objects.get(plural) ?? new Map<string, StoredObject>();
    this.objects.set(plural, shelf);
    return shelf;
  }

  all(plural: string): StoredObject[] {
    return [...this.shelf(plural).values()].sort((a, b) =>
      a.metadata.name < b.metadata.name ? -1 : 1,
    );
  }

  find(plural: string, name: string) {
    return this.shelf(plural).get(name);
  }

  require(plural: string, name: string): StoredObject {
    const object = this.find(plural, name);
    if (object) return object;
    const details = { name, kind: plural };
    throw new Refusal(404, `${plural} "${name}" not found`, details);
  }

  /** Gives an object a new version, after it was changed in place. */
  touch(object: StoredObject) {
    object.metadata.resourceVersion = String(++this.version);
  }

  knows: OnUnknown = (field) => this.newFields.has(field.replace(/\d+]/g, "]"));

  learn: OnUnknown = (field) => {
    this.newFields.add(field.replace(/\d+]/g, "]"));
    return true;
  };

  /** Checks an object and says what would be stored. */
  prepare(plural: string, given: Slot, unknown: OnUnknown, old?: StoredObject) {
    const kind = kindOf(plural);
    // It has just passed the schema of such an object.
    const object = admit(kind, given, unknown) as unknown as StoredObject;
    const edited = old && !equal(asJson(old).spec, asJson(object).spec);
    object.metadata = {
      ...object.metadata,
      namespace: this.options.project,
      uid: old?.metadata.uid ?? randomUUID(),
      creationTimestamp: old?.metadata.creationTimestamp ?? now(),
      generation: (old?.metadata.generation ?? 1) + (edited ? 1 : 0),
    };
    if (!kind) return object;

    object.status = old?.status ?? {};
    const causes = kind.validate?.(object, old, this) ?? [];
    if (causes.length === 0) return object;
    throw invalid(kind.kind, object.metadata.name, causes);
  }

  store(plural: string, object: StoredObject) {
    const { name, uid } = object.metadata;
    const old = this.find(plural, name);
    if (old && equal(asJson(old), asJson(object))) return old;
    this.touch(object);
    this.shelf(plural).set(name, object);
    if (kindOf(plural)) this.waiting.set(uid, this.options.readsUntilReady);
    return object;
  }

  /** Creates or merge-patches an object, as someone outside Formwork. */
  put(plural: string, name: string, patch: JsonObject) {
    const kind = kindOf(plural);
    const old = this.find(plural, name);
    const blank = {
      apiVersion: kind ? `${kind.group}/v1alpha1` : "v1",
      kind: kind?.kind ?? "Secret",
      metadata: { name },
    };
    const given = applyMergePatch(asJson(old ?? blank), patch);
    return this.store(plural, this.prepare(plural, given, this.learn, old));
  }

  /** Nine's own kinds linger until their controller has had its turn. */
  beginDeletion(plural: string, object: StoredObject) {
    if (!kindOf(plural)) return this.drop(plural, object.metadata.name);
    object.metadata.deletionTimestamp ??= now();
    this.touch(object);
    this.waiting.set(object.metadata.uid, this.options.readsUntilReady);
  }

  drop(plural: string, name: string) {
    this.shelf(plural).delete(name);
  }

  /** Time passes for an object when it is read. */
  noteRead(plural: string, name: string) {
    const object = this.find(plural, name);
    const left = object && this.waiting.get(object.metadata.uid);
    if (!object || left === undefined) return;
    if (left > 0) this.waiting.set(object.metadata.uid, left - 1);
    else this.reconcile(plural, object);
  }

  reconcile(plural: string, object: StoredObject) {
    const kind = kindOf(plural);
    const { name, uid, generation, deletionTimestamp } = object.metadata;
    this.waiting.delete(uid);
    if (deletionTimestamp) {
      this.drop(plural, name);
      return kind?.finalize?.(object, this);
    }

    const met = {
      status: "True",
      lastTransitionTime: now(),
      observedGeneration: generation,
    };
    const atProvider = kind?.reconcile?.(object, this) ?? {};
    const conditions = [
      { type: "Ready", reason: "Available", ...met },
      { type: "Synced", reason: "ReconcileSuccess", ...met },
    ];
    object.status = { atProvider, conditions };
    this.touch(object);
  }

  secret(name: string): Record<string, string> | undefined {
    const secret = this.find("secrets", name);
    if (!secret) return undefined;
    return recode(secret.data ?? {}, "base64", "utf8");
  }

  setSecret(name: string, values: Record<string, string>) {
    this.put("secrets", name, { data: recode(values, "utf8", "base64") });
  }

  /** The status entries of custom host names, by `options.verifiedHosts`. */
  checkHosts(hosts: string[]): JsonObject[] {
    return hosts.flatMap((name) =>
      ["CNAME", "TXT"].map((checkType) => {
        if (this.options.verifiedHosts.includes(name)) {
          return { name, checkType, latestSuccess: now() };
        }
        const message = `no matching ${checkType} record found`;
        return { name, checkType, error: { message, timestamp: now() } };
      }),
    );
  }
}

function recode(
  values: Record<string, string>,
  from: BufferEncoding,
  to: BufferEncoding,
) {
  return Object.fromEntries(
    Object.entries(values).map(([key, value]) => [
      key,
      Buffer.from(value, from).toString(to),
    ]),
  );
}
