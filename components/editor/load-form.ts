import type { FormDefinition } from "@/forms/custom/definition";
import { BUILT_IN_KINDS } from "@/forms/kinds";
import type { ResourceForm } from "@/lib/schema/form";

/** Takes a custom form's definition as text, which is quicker to hand over. */
type MakeForm = (definition: string) => ResourceForm;

/** React's `use` needs the same promise on every render. */
const makers = new Map<string | undefined, Promise<MakeForm>>();

/** Fetches the code for one built-in kind, or without one for custom forms. */
export function loadFormMaker(kind: string | undefined): Promise<MakeForm> {
  let maker = makers.get(kind);
  if (!maker) makers.set(kind, (maker = fetchMaker(kind)));
  return maker;
}

async function fetchMaker(kind: string | undefined): Promise<MakeForm> {
  const form = await BUILT_IN_KINDS[kind ?? ""]?.();
  if (form) return () => form;
  const { customForm } = await import("@/forms/custom");
  return (text) => {
    const definition: FormDefinition = JSON.parse(text);
    return customForm(definition);
  };
}
