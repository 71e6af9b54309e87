import { isObject, type JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Context } from "@/lib/schema/field";
import type { Form } from "@/lib/schema/form";
import { SchemaForm } from "../form/schema-form";
import { Button } from "../ui/button";
import { Sentence } from "../ui/sentence";

export interface Creation {
  name: string;
  form: Form;
  context: Context;
  initial: JsonObject;
  create(spec: JsonObject): Promise<void>;
}

export function FirstSettings({
  name,
  create,
  onBack,
  ...props
}: Creation & { apiBase: string; onBack(): void }) {
  return (
    <div className="space-y-5">
      <p className="text-sm text-muted">
        <Sentence>
          {`${literal(name)} needs these before it can be created. You configure the rest next.`}
        </Sentence>
      </p>
      <SchemaForm
        {...props}
        autoFocus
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
