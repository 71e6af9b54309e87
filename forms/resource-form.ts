import { objectFrom } from "@/lib/patch/json";
import type { Context } from "@/lib/schema/field";
import { tailorForm, type ResourceForm, type View } from "@/lib/schema/form";
import { connectionFormFor, supportFor } from "./connections";

export interface EditableForm {
  form: ResourceForm;
  context: Context;
  views: View[];
}

/** The form of one resource, as its provider offers it. */
export function editableForm(
  form: ResourceForm,
  resource: {
    provider: string;
    remoteId: string;
    /** Lets pickers load their options. */
    connection?: string;
  },
): EditableForm {
  const { provider, remoteId: name, connection: through } = resource;
  const { live, lists, module } = connectionFormFor(provider);
  // A resource outlives its module, and has to open in order to be removed.
  const support = supportFor(provider, form) ?? (module ? {} : undefined);
  if (!support) throw new Error(`${provider} has no kind ${form.kind}.`);

  const { unsupported = [], ignored = [], views = [] } = support;
  const { keepsData, destroying } = support;
  const connection = lists && through ? { name: through, lists } : undefined;
  const lacks = [...unsupported, ...ignored];
  const initial = (name: string) =>
    objectFrom(
      Object.entries(form.initial(name)).filter(
        ([key]) => !lacks.includes(key),
      ),
    );
  // A module holds specs, and no files.
  const format = module ? undefined : form.format;
  return {
    form: { ...tailorForm(form, support), initial, format },
    context: { name, live, keepsData, destroying, lacks, connection },
    views,
  };
}
