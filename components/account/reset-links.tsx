"use client";

import { useState } from "react";
import { resetLinkForm } from "@/forms/account/credentials";
import { api } from "../api";
import { SchemaForm } from "../form/schema-form";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { Panel } from "../ui/page";
import { ShownOnce } from "./shown-once";

export function ResetLinks() {
  const [open, setOpen] = useState(false);
  return (
    <Panel
      title="Forgotten passwords"
      description="As an instance administrator, you can give any user a link to set a new one."
      actions={<Button onClick={() => setOpen(true)}>New reset link</Button>}
    >
      {open && <NewResetLink onClose={() => setOpen(false)} />}
    </Panel>
  );
}

function NewResetLink({ onClose }: { onClose(): void }) {
  const [reset, setReset] = useState<{ link: string }>();
  return (
    <Dialog
      title="Password-reset link"
      description="It works once, within a day, and signs them out everywhere. Whoever has it can take the account over, so send it privately."
      onClose={onClose}
    >
      {reset ? (
        <ShownOnce label="link" secret={reset.link} onDone={onClose} />
      ) : (
        <SchemaForm
          form={resetLinkForm}
          submitLabel="Create link"
          onSubmit={async (request) =>
            setReset(
              await api<{ link: string }>("POST", "/password-resets", request),
            )
          }
        />
      )}
    </Dialog>
  );
}
