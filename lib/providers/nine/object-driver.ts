import { equal, isObject, type JsonObject, type Slot } from "@/lib/patch/json";
import { createMergePatch } from "@/lib/patch/merge-patch";
import { same, type Shape } from "@/lib/patch/shape";
import { literal } from "@/lib/schema/describe";
import type { Observation } from "../observation";
import type { Driver } from "../provider";
import { asPartial, ProviderError } from "../provider-error";
import type { Api } from "./api";
import { healthOf } from "./conditions";
import { changedMeanwhile } from "./failure";
import {
  forProvider,
  isBeingDeleted,
  refuseObjectName,
  type NineObject,
  type ObjectType,
} from "./objects";

/** A kind whose spec is an object's `spec.forProvider`. */
export interface ObjectKind {
  type: ObjectType;
  /** The form's, by which live state is compared with a step's `from`. */
  shape: Shape;
  /** The spec, where it is not just `forProvider`. It may read a Secret. */
  toSpec?(object: NineObject): JsonObject | Promise<JsonObject>;
  /** The inverse of `toSpec`. There is no `object` yet on creation. */
  toStored?(spec: JsonObject, name: string, object?: NineObject): JsonObject;
  /** What a new object's `spec` holds beside `forProvider`. */
  alongside?(name: string): JsonObject;
  /**
   * Writes the part of a spec that is kept elsewhere, such as in a Secret. It
   * runs before the object is written, and swapped if Nine then refuses that.
   * On deletion it runs afterwards, without `to`.
   */
  writeCompanion?(
    name: string,
    specs: { from?: JsonObject; to?: JsonObject },
    object?: NineObject,
  ): Promise<void>;
  /** The values in a spec or `forProvider` that no message may repeat. */
  secretsIn?(spec: JsonObject): string[];
  /** Shown beside its name when adopting. */
  hint?(object: NineObject): string;
  /** What a blueprint may pass on about it. */
  facts?(object: NineObject): JsonObject;
  /** Adds to what the conditions say, or replaces it. */
  observe?(
    object: NineObject,
    health: Pick<Observation, "state" | "messages">,
  ): Partial<Observation> | Promise<Partial<Observation>>;
}

const asSpec = (slot: Slot) => (isObject(slot) ? slot : undefined);

export function objectDriver(api: Api, kind: ObjectKind): Driver {
  const { type, shape } = kind;
  const { toSpec = forProvider, toStored = (spec: JsonObject) => spec } = kind;
  const subject = (name: string) => `the ${type.noun} ${literal(name)}`;
  const secretsIn = (...specs: JsonObject[]) =>
    specs.flatMap((spec) => kind.secretsIn?.(spec) ?? []);

  /** An object that lingers after its deletion counts as gone. */
  async function find(name: string) {
    const object = await api.get(type, name);
    return object && !isBeingDeleted(object) ? object : undefined;
  }

  async function withCompanion(
    name: string,
    { from, to }: { from?: JsonObject; to: JsonObject },
    object: NineObject | undefined,
    write: () => Promise<unknown>,
  ) {
    await kind.writeCompanion?.(name, { from, to }, object);
    try {
      await write();
    } catch (error) {
      // The write path takes a refusal to mean that nothing was changed.
      if (error instanceof ProviderError && !error.details.unclear) {
        await kind
          .writeCompanion?.(name, { from: to, to: from }, object)
          .catch(() => Promise.reject(asPartial(error)));
      }
      throw error;
    }
  }

  async function create(name: string, to: JsonObject) {
    const existing = await api.get(type, name);
    if (existing && isBeingDeleted(existing)) {
      const message = `Nine is still deleting ${subject(name)}. Try again once it has gone, or choose another name.`;
      throw new ProviderError("unavailable", message);
    }
    if (existing) {
      if (same(shape, await toSpec(existing), to)) return;
      const message = `Nine already has ${subject(name)}. Adopt it, or choose another name.`;
      throw new ProviderError("refused", message);
    }

    const spec = { ...kind.alongside?.(name), forProvider: toStored(to, name) };
    await withCompanion(name, { to }, undefined, () =>
      api.create(type, name, { spec }, secretsIn(to)),
    );
  }

  async function update(name: string, from: JsonObject, to: JsonObject) {
    const object = await find(name);
    if (!object) {
      const message = `Nine no longer has ${subject(name)}. Create it again, or stop managing it.`;
      throw new ProviderError("refused", message);
    }
    const live = await toSpec(object);
    if (same(shape, live, to)) return;
    if (!same(shape, live, from)) {
      throw new ProviderError("stale", changedMeanwhile(subject(name)));
    }

    const patch = createMergePatch(
      toStored(from, name, object),
      toStored(to, name, object),
    );
    await withCompanion(name, { from, to }, object, async () => {
      if (equal(patch, {})) return;
      const spec = { forProvider: patch };
      const secrets = secretsIn(from, to, forProvider(object));
      await api.patch(type, object, { spec }, secrets);
    });
  }

  async function remove(name: string, from: JsonObject | undefined) {
    const object = await find(name);
    if (object) await api.remove(type, name);
    await kind.writeCompanion?.(name, { from }, object);
  }

  return {
    fillsIn: true,
    refuseName: refuseObjectName,

    async list() {
      return (await api.list(type))
        .filter((object) => !isBeingDeleted(object))
        .map((object) => {
          const hint = kind.hint?.(object);
          return { value: object.metadata.name, ...(hint && { hint }) };
        });
    },

    async read(name) {
      const object = await find(name);
      return object && toSpec(object);
    },

    plan(_name, from, to) {
      const title = (verb: string) => `${verb} the ${type.noun}`;
      if (from && to) {
        if (same(shape, from, to)) return [];
        return [{ title: title("Update"), from, to, guarded: true }];
      }
      if (to) return [{ title: title("Create"), from, to }];
      if (!from) return [];
      return [{ title: title("Delete"), from, to, irreversible: true }];
    },

    run(name, step) {
      const [from, to] = [asSpec(step.from), asSpec(step.to)];
      if (!to) return remove(name, from);
      return from ? update(name, from, to) : create(name, to);
    },

    async facts(name) {
      const object = kind.facts && (await find(name));
      return (object && kind.facts?.(object)) ?? {};
    },

    async observe(name) {
      const object = await api.get(type, name);
      if (!object) return undefined;
      const health = healthOf(object, secretsIn(forProvider(object)));
      const more = await kind.observe?.(object, health);
      return { ...health, facts: [], tables: [], ...more };
    },
  };
}
