"use client";

import { useRouter } from "next/navigation";
import { useState } from "react";
import { roleForm } from "@/forms/account/members";
import type { Member } from "@/lib/server/members/members";
import { api } from "../api";
import { SchemaForm } from "../form/schema-form";
import { apiPath } from "../paths";
import { Avatar } from "../ui/avatar";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { ConfirmButton } from "../ui/confirm-button";
import { Dialog } from "../ui/dialog";
import { Grants } from "./grants";

interface Props {
  workspace: string;
  me: string;
  /** Whether the reader is an owner. */
  manages: boolean;
}

const ROLES = { owner: "Owner", editor: "Editor", viewer: "Viewer" };

export function MemberList({
  members,
  ...props
}: Props & { members: Member[] }) {
  return (
    <ul aria-label="Members" className="card divide-y">
      {members.map((member) => (
        <MemberRow key={member.email} member={member} {...props} />
      ))}
    </ul>
  );
}

function MemberRow({
  workspace,
  me,
  manages,
  member,
}: Props & { member: Member }) {
  const router = useRouter();
  const [changing, setChanging] = useState(false);
  const { email, role } = member;
  const path = apiPath(workspace, "members", encodeURIComponent(email));

  return (
    <li
      aria-label={email}
      className="flex flex-wrap items-start gap-x-3 gap-y-2 px-4 py-3 text-sm"
    >
      <Avatar email={email} />
      <div className="min-w-0 flex-1 basis-56 space-y-1">
        <p className="flex min-h-6 flex-wrap items-center gap-x-2">
          <span className="font-medium wrap-anywhere">{email}</span>
          {email === me && <span className="text-muted">(you)</span>}
          <Badge tone={role === "owner" ? "accent" : "neutral"}>
            {ROLES[role]}
          </Badge>
        </p>
        <Grants {...{ workspace, path, member, manages }} />
      </div>
      {manages && (
        <div className="ml-auto flex gap-2">
          <Button onClick={() => setChanging(true)}>Change role</Button>
          {email !== me && (
            <ConfirmButton
              question={`Remove ${email}?`}
              consequence="They lose access at once, in open pages and through tokens too. Their grants go, and their changes that await approval are withdrawn."
              verb="Remove member"
              onConfirm={() => api("DELETE", path).then(() => router.refresh())}
            >
              Remove
            </ConfirmButton>
          )}
        </div>
      )}
      {changing && (
        <RoleDialog
          path={path}
          member={member}
          onClose={() => setChanging(false)}
        />
      )}
    </li>
  );
}

function RoleDialog({
  path,
  member: { email, role },
  onClose,
}: {
  path: string;
  member: Member;
  onClose(): void;
}) {
  const router = useRouter();
  const [form] = useState(() => roleForm(role));
  return (
    <Dialog
      title={`Role of ${email}`}
      description={
        role !== "viewer" && "Making them a viewer revokes all their grants."
      }
      onClose={onClose}
    >
      <SchemaForm
        form={form}
        initial={{ role }}
        submitLabel="Save"
        onSubmit={async (change) => {
          await api("PATCH", path, change);
          router.refresh();
          onClose();
        }}
      />
    </Dialog>
  );
}
