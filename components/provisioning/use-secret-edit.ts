import { isSecretText } from "@/forms/provisioning/secrets";
import type { Json } from "@/lib/patch/json";
import type { Address } from "@/lib/schema/edits";
import { useScope } from "../form/scope";

/** Sets a key, with a reference in place of a secret. Throws if that fails. */
export function useSecretEdit() {
  const { store, keepSecret } = useScope();
  return async (at: Address, given: Json, stillWanted = () => true) => {
    const isSecret =
      typeof given === "string" && isSecretText(at.at(-1) ?? "", given);
    const value =
      isSecret && keepSecret ? await keepSecret({ value: given }) : given;
    if (stillWanted()) store.edit({ op: "set", at, value });
  };
}
