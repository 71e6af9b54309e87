import type { EditableForm } from "@/forms/resource-form";
import type { Slot } from "@/lib/patch/json";
import { documentDriver } from "@/lib/providers/documents/driver";
import type { Driver, Step } from "@/lib/providers/provider";
import { holdsSecrets } from "@/lib/schema/secrets";
import { specWith, valueIn } from "../changes/place";
import { conceal, reveal } from "./conceal";
import { concealingDocuments } from "./documents";

/** A driver that deals in references. Only a running back end gets the values. */
export function keepingSecrets(
  driver: Driver,
  owner: string,
  editable: EditableForm,
): Driver {
  const { form, context } = editable;
  const { root } = form;
  if (!holdsSecrets(root)) return driver;
  if (driver.documents) {
    const documents = concealingDocuments(driver.documents, owner, editable);
    return { ...driver, ...documentDriver(form, documents) };
  }

  async function inClear(step: Step, value: Slot): Promise<Slot> {
    if (value === undefined || !context.live) return value;
    return valueIn(await reveal(owner, root, specWith(step, value)), step);
  }

  return {
    ...driver,
    async read(id, part, step) {
      const spec = await driver.read(id, part, step);
      return spec && conceal(owner, root, spec);
    },
    async run(id, step) {
      const from = await inClear(step, step.from);
      await driver.run(id, { ...step, from, to: await inClear(step, step.to) });
    },
  };
}
