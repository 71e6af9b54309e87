import type * as z from "zod";
import type { Form } from "@/lib/schema/form";
import { SchemaForm } from "../form/schema-form";
import { useScope } from "../form/scope";
import { Button } from "../ui/button";

/** Asks for one more row or column of the grid. */
export function Addition<Schema extends z.ZodType>({
  form,
  submitLabel,
  onAdd,
  onCancel,
}: {
  form: Form<Schema>;
  submitLabel: string;
  onAdd(added: z.infer<Schema>): void;
  onCancel(): void;
}) {
  const { store, apiBase } = useScope();
  return (
    <div role="group" aria-label={submitLabel} className="card max-w-md p-4">
      <SchemaForm
        form={form}
        context={store.context}
        apiBase={apiBase}
        autoFocus
        submitLabel={submitLabel}
        onSubmit={async (added) => onAdd(added)}
        actions={() => <Button onClick={onCancel}>Cancel</Button>}
      />
    </div>
  );
}
