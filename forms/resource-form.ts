import { objectFrom } from "@/lib/patch/json";
import type { Context } from "@/lib/schema/field";
import { tailorForm, type ResourceForm, type View } from "@/lib/schema/form";
import { formFor } from ".";
import { connectionFormFor } from "./connections";

export interface EditableForm {
  form: ResourceForm;
  context: Context;
  views: View[];
}

/** The form of one resource, as its provider offers it. */
export function editableForm(resource: {
  kind: string;
  provider: string;
  remoteId: string;
  /** Lets pickers load their options. */
  connection?: string;
}): EditableForm {
  const { kinds, live, lists } = connectionFormFor(resource.provider);
  const form = formFor(resource.kind);
  const support = kinds[resource.kind];
  if (!form || !support) {
    throw new Error(`${resource.provider} has no kind ${resource.kind}.`);
  }
  const { unsupported = [], ignored = [], views = [] } = support;
  const { keepsData, destroying } = support;
  const { remoteId: name, connection: through } = resource;
  const connection = lists && through ? { name: through, lists } : undefined;
  const lacks = [...unsupported, ...ignored];
  const initial = (name: string) =>
    objectFrom(
      Object.entries(form.initial(name)).filter(
        ([key]) => !lacks.includes(key),
      ),
    );
  return {
    form: { ...tailorForm(form, support), initial },
    context: { name, live, keepsData, destroying, lacks, connection },
    views,
  };
}
