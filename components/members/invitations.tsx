"use client";

import { Plus } from "lucide-react";
import { useRouter } from "next/navigation";
import { useState } from "react";
import { A_ROLE, invitationForm } from "@/forms/account/members";
import type { Invitation } from "@/lib/server/members/invitations";
import { ShownOnce } from "../account/shown-once";
import { api } from "../api";
import { SchemaForm } from "../form/schema-form";
import { apiPath } from "../paths";
import { Button } from "../ui/button";
import { ConfirmButton } from "../ui/confirm-button";
import { Dialog } from "../ui/dialog";
import { Panel } from "../ui/page";
import { Time } from "../ui/time";

export function Invitations({
  workspace,
  invitations,
}: {
  workspace: string;
  invitations: Invitation[];
}) {
  const router = useRouter();
  return (
    <Panel
      title="Pending invitations"
      description="If a link is lost, invite the same address again. The new link replaces it."
    >
      <ul className="divide-y border-t">
        {invitations.map(({ id, email, role, inviter, expiresAt }) => (
          <li
            key={id}
            className="flex items-center gap-3 py-2.5 text-sm last:pb-0"
          >
            <div className="min-w-0 flex-1 wrap-anywhere">
              <p className="font-medium">{email}</p>
              <p className="text-muted">
                As {A_ROLE[role]}, by {inviter} · expires{" "}
                <Time value={expiresAt} />
              </p>
            </div>
            <ConfirmButton
              aria-label={`Revoke the invitation of ${email}`}
              question={`Revoke the invitation of ${email}?`}
              consequence="Its link stops working at once."
              verb="Revoke"
              onConfirm={async () => {
                await api("DELETE", apiPath(workspace, "invitations", id));
                router.refresh();
              }}
            >
              Revoke
            </ConfirmButton>
          </li>
        ))}
      </ul>
    </Panel>
  );
}

export function InviteButton({ workspace }: { workspace: string }) {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button look="primary" onClick={() => setOpen(true)}>
        <Plus /> Invite
      </Button>
      {open && (
        <InviteDialog workspace={workspace} onClose={() => setOpen(false)} />
      )}
    </>
  );
}

type Issued = Invitation & { link: string };

function InviteDialog({
  workspace,
  onClose,
}: {
  workspace: string;
  onClose(): void;
}) {
  const router = useRouter();
  const [issued, setIssued] = useState<Issued>();
  return (
    <Dialog
      title="Invite someone"
      description={
        issued
          ? `Send this link to ${issued.email}. It works once, and cannot be shown again.`
          : "You get a link to pass on. Formwork sends no e-mail."
      }
      onClose={onClose}
    >
      {issued ? (
        <ShownOnce label="link" secret={issued.link} onDone={onClose} />
      ) : (
        <SchemaForm
          form={invitationForm}
          submitLabel="Create link"
          onSubmit={async (request) => {
            const path = apiPath(workspace, "invitations");
            setIssued(await api<Issued>("POST", path, request));
            router.refresh();
          }}
        />
      )}
    </Dialog>
  );
}
