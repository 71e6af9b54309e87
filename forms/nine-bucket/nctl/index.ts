import * as z from "zod";
import { splitChunks, unlessEmpty } from "./chunks";
import { patchCors } from "./cors";
import { patchCustomHostnames } from "./hostnames";
import { patchLifecyclePolicies } from "./lifecycle";
import { withoutAbsent, type Patchable } from "./parts";
import { patchPermissions } from "./permissions";

const repeatable = z.union(
  [z.string(), z.array(z.string())],
  "Give the flag's value as text, or a list of them to repeat it.",
);

const flags = {
  cors: repeatable,
  "delete-cors": repeatable,
  permissions: repeatable,
  "delete-permissions": repeatable,
  "lifecycle-policy": repeatable,
  "delete-lifecycle-policy": repeatable,
  "clear-lifecycle-policies": z.boolean(),
  "custom-hostnames": repeatable,
  "delete-custom-hostnames": repeatable,
  "clear-custom-hostnames": z.boolean(),
};

export const FLAG_NAMES = Object.keys(flags);

/** The flags of `nctl update bucket`, without their dashes. */
export const flagsSchema = z
  .strictObject(flags, `Use only these flags: ${FLAG_NAMES.join(", ")}.`)
  .partial();

export type BucketFlags = z.infer<typeof flagsSchema>;

function chunks(separator: string, values: string | string[] = []) {
  return [values].flat().flatMap((value) => splitChunks(value, separator));
}

/** What nctl would make of a spec. Throws a `FlagError` where it would fail. */
export function patchBucket(spec: Patchable, flags: BucketFlags): Patchable {
  const permissions = patchPermissions(spec.permissions, {
    add: chunks(";", flags.permissions),
    remove: chunks(";", flags["delete-permissions"]),
  });
  const policies = patchLifecyclePolicies(spec.lifecyclePolicies, {
    clear: flags["clear-lifecycle-policies"],
    add: chunks(",", flags["lifecycle-policy"]),
    remove: chunks(",", flags["delete-lifecycle-policy"]),
  });
  const cors = patchCors(spec.cors, {
    add: chunks(";", flags.cors),
    remove: chunks(";", flags["delete-cors"]),
  });
  const hostnames = patchCustomHostnames(spec.customHostnames, {
    clear: flags["clear-custom-hostnames"],
    add: chunks(",", flags["custom-hostnames"]),
    remove: chunks(",", flags["delete-custom-hostnames"]),
  });

  return withoutAbsent({
    ...spec,
    permissions: unlessEmpty(permissions),
    lifecyclePolicies: unlessEmpty(policies),
    cors,
    customHostnames: unlessEmpty(hostnames),
  });
}
