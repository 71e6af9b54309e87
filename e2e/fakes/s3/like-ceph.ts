import type { Configuration } from "./documents";
import { tagsOf, type LifecycleRule } from "./lifecycle";

const by =
  <Row>(key: (row: Row) => string) =>
  (a: Row, b: Row) =>
    key(a) < key(b) ? -1 : 1;

/** What Ceph 16 keeps of a configuration, as it reads it back. */
export function storedByCeph({ cors, lifecycle, ...rest }: Configuration) {
  const stored: Configuration = rest;
  if (cors) {
    stored.cors = structuredClone(cors);
    for (const rule of stored.cors) {
      rule.AllowedOrigins.sort();
      rule.AllowedMethods.sort();
      rule.AllowedHeaders?.sort();
    }
  }
  if (lifecycle) {
    stored.lifecycle = lifecycle.map(mangle).sort(by(({ ID = "" }) => ID));
  }
  return stored;
}

function mangle(original: LifecycleRule): LifecycleRule {
  const { Filter, Prefix, ...rule } = structuredClone(original);
  delete rule.NoncurrentVersionExpiration?.NewerNoncurrentVersions;
  for (const move of rule.NoncurrentVersionTransitions ?? []) {
    delete move.NewerNoncurrentVersions;
  }

  const prefix = Filter?.And?.Prefix ?? Filter?.Prefix;
  const tags = tagsOf(original).toSorted(by(({ Key }) => Key));
  if (!prefix && tags.length === 0) return { ...rule, Prefix: Prefix ?? "" };
  return {
    ...rule,
    Filter: {
      ...(prefix && { Prefix: prefix }),
      ...(tags.length === 1 && { Tag: tags[0] }),
      ...(tags.length > 1 && { And: { Tags: tags } }),
    },
  };
}
