import type { Offers } from "@/forms/defaults/prefill";
import type { EditableForm } from "@/forms/resource-form";
import { isObject, type JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Form } from "@/lib/schema/form";
import { PrefillChoice } from "../defaults/prefill-choice";
import { SchemaForm } from "../form/schema-form";
import { Button } from "../ui/button";
import { Sentence } from "../ui/sentence";

export interface Creation {
  name: string;
  editable: EditableForm;
  /** Absent if it needs nothing to be created. */
  form?: Form;
  /** Absent if the workspace has no defaults for its kind. */
  offers?: Offers;
  initial: JsonObject;
  create(spec: JsonObject): Promise<void>;
}

export function FirstSettings({
  name,
  editable,
  form,
  offers,
  create,
  onBack,
  ...props
}: Creation & { apiBase: string; onBack(): void }) {
  const { root } = editable.form;
  const need = form
    ? "needs these before it can be created"
    : "can start with this workspace's defaults";
  return (
    <div className="space-y-5">
      <p className="text-sm text-muted">
        <Sentence>
          {`${literal(name)} ${need}. You configure the rest next.`}
        </Sentence>
      </p>
      <SchemaForm
        {...props}
        form={form ?? { root, sections: [{ id: "", title: "", fields: [] }] }}
        context={editable.context}
        lead={offers && <PrefillChoice editable={editable} offers={offers} />}
        autoFocus={!offers}
        submitLabel="Create"
        onSubmit={(spec) => create(isObject(spec) ? spec : {})}
        actions={() => (
          <Button look="quiet" className="mr-auto" onClick={onBack}>
            Back
          </Button>
        )}
      />
    </div>
  );
}
