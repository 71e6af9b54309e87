import type { EditableForm } from "@/forms/resource-form";
import type { Slot } from "@/lib/patch/json";
import type { Driver, Step } from "@/lib/providers/provider";
import { ProviderError } from "@/lib/providers/provider-error";
import {
  holdsSecrets,
  isSecretReference,
  secretsIn,
} from "@/lib/schema/secrets";
import { specWith, valueIn } from "../changes/place";
import { conceal, UNKNOWN_REFERENCE, withText } from "./conceal";
import { openSecret } from "./vault";

/** A driver that deals in references. Only a running back end gets the values. */
export function keepingSecrets(
  driver: Driver,
  owner: string,
  { form: { root }, context }: EditableForm,
): Driver {
  if (!holdsSecrets(root)) return driver;

  async function reveal(step: Step, value: Slot): Promise<Slot> {
    if (value === undefined || !context.live) return value;
    let spec = specWith(step, value);
    for (const { path, field, value } of [...secretsIn(root, spec)]) {
      if (!isSecretReference(value)) continue;
      const secret = await openSecret(owner, value, field.secretScope?.(spec));
      if (secret === undefined) {
        throw new ProviderError("refused", UNKNOWN_REFERENCE);
      }
      spec = withText(spec, path, secret);
    }
    return valueIn(spec, step);
  }

  return {
    ...driver,
    async read(id, part) {
      const spec = await driver.read(id, part);
      return spec && conceal(owner, root, spec);
    },
    async run(id, step) {
      const from = await reveal(step, step.from);
      await driver.run(id, { ...step, from, to: await reveal(step, step.to) });
    },
  };
}
