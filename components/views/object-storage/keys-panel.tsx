import { KeyRound } from "lucide-react";
import { useEditor } from "@/components/editor/editor-context";
import { ButtonLink } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { EmptyState } from "@/components/ui/page";
import { QueryState } from "./query-state";
import { useKeys } from "./service";
import { UserKeys } from "./user-keys";

export default function KeysPanel() {
  const { form, href } = useEditor();
  const keys = useKeys();
  const list = keys.data;
  const users = form.sections.find(({ fields }) => fields.includes("users"));

  return (
    <div className="space-y-4">
      <p className="text-sm text-muted">
        Keys are no part of the draft. They change at once, and the audit log
        records it.
      </p>
      <QueryState query={keys} />
      {list?.locked && <Notice tone="neutral">{list.locked}</Notice>}
      {list?.users.length === 0 && (
        <EmptyState
          icon={KeyRound}
          title="No users yet"
          action={
            users && <ButtonLink href={href(users.id)}>Open users</ButtonLink>
          }
        >
          An access key belongs to a user. Add one, and apply the change.
        </EmptyState>
      )}
      {list?.users.map((user) => (
        <UserKeys key={user.username} user={user} list={list} />
      ))}
    </div>
  );
}
