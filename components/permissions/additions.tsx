import {
  newTargetForm,
  newUserForm,
} from "@/forms/upcloud-permissions/additions";
import type { Target } from "@/forms/upcloud-permissions/permission";
import { SchemaForm } from "../form/schema-form";
import { useScope } from "../form/scope";
import { Dialog } from "../ui/dialog";

interface Props<T> {
  onAdd(added: T): void;
  onClose(): void;
}

export function AddUser({ onAdd, onClose }: Props<string>) {
  const { store, apiBase } = useScope();
  return (
    <Dialog
      title="Add a sub-account"
      description="It gets a row in the grid, and no access until you tick a cell."
      onClose={onClose}
    >
      <SchemaForm
        form={newUserForm}
        context={store.context}
        apiBase={apiBase}
        autoFocus
        submitLabel="Add row"
        onSubmit={async ({ user }) => {
          onAdd(user);
          onClose();
        }}
      />
    </Dialog>
  );
}

export function AddTarget({ onAdd, onClose }: Props<Target>) {
  const { store, apiBase } = useScope();
  return (
    <Dialog
      title="Add a target"
      description="It gets a column in the grid. Nobody gains access until you tick a cell."
      onClose={onClose}
    >
      <SchemaForm
        form={newTargetForm}
        context={store.context}
        apiBase={apiBase}
        autoFocus
        submitLabel="Add column"
        onSubmit={async (target) => {
          onAdd(target);
          onClose();
        }}
      />
    </Dialog>
  );
}
