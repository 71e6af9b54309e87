"use client";

import { useQuery } from "@tanstack/react-query";
import { Plus } from "lucide-react";
import { useState } from "react";
import { tokenForm } from "@/forms/account/credentials";
import type { Token } from "@/lib/server/auth/tokens";
import { allItems, api, problemOf } from "../api";
import { SchemaForm } from "../form/schema-form";
import { Button } from "../ui/button";
import { ConfirmButton } from "../ui/confirm-button";
import { Dialog } from "../ui/dialog";
import { ProblemNotice } from "../ui/notice";
import { Loading, Panel } from "../ui/page";
import { Time } from "../ui/time";
import { ShownOnce } from "./shown-once";

export function Tokens({ workspaces }: { workspaces: string[] }) {
  const [adding, setAdding] = useState(false);
  const tokens = useQuery({
    queryKey: ["tokens"],
    queryFn: () => allItems<Token>("/tokens"),
  });

  return (
    <Panel
      title="API tokens"
      description={
        <>
          A token acts as you, in scripts and pipelines. See the{" "}
          <a href="/api/v1/openapi.json" className="link">
            OpenAPI description
          </a>
          .
        </>
      }
      actions={
        <Button onClick={() => setAdding(true)}>
          <Plus /> New token
        </Button>
      }
    >
      {tokens.isPending && <Loading />}
      {tokens.error && <ProblemNotice problem={problemOf(tokens.error)} />}
      {tokens.data?.length === 0 && (
        <p className="text-sm text-muted">You have no tokens.</p>
      )}
      <ul className="divide-y border-t empty:hidden">
        {tokens.data?.map((token) => (
          <TokenRow key={token.id} token={token} onRevoked={tokens.refetch} />
        ))}
      </ul>
      {adding && (
        <NewToken
          workspaces={workspaces}
          onCreated={tokens.refetch}
          onClose={() => setAdding(false)}
        />
      )}
    </Panel>
  );
}

function TokenRow({
  token,
  onRevoked,
}: {
  token: Token;
  onRevoked(): unknown;
}) {
  const { id, name, scope, workspace, usedAt, expiresAt } = token;
  return (
    <li className="flex items-center gap-3 py-2.5 text-sm last:pb-0">
      <div className="min-w-0 flex-1">
        <p className="truncate font-medium">{name}</p>
        <p className="text-muted">
          {scope === "read" ? "Reads" : "Reads and writes"}{" "}
          {workspace ? `in ${workspace}` : "in all your workspaces"}
        </p>
        <p className="text-muted">
          {usedAt ? (
            <>
              Last used <Time value={usedAt} />
            </>
          ) : (
            "Never used"
          )}
          {" · "}
          {expiresAt ? (
            <>
              Expiry: <Time value={expiresAt} />
            </>
          ) : (
            "No expiry"
          )}
        </p>
      </div>
      <ConfirmButton
        aria-label={`Revoke ${name}`}
        question={`Revoke "${name}"?`}
        consequence="Whatever uses this token stops working at once."
        verb="Revoke"
        onConfirm={() => api("DELETE", `/tokens/${id}`).then(() => onRevoked())}
      >
        Revoke
      </ConfirmButton>
    </li>
  );
}

function NewToken({
  workspaces,
  onCreated,
  onClose,
}: {
  workspaces: string[];
  onCreated(): unknown;
  onClose(): void;
}) {
  const [secret, setSecret] = useState<string>();
  const [form] = useState(() => tokenForm(workspaces));
  return (
    <Dialog
      title="New API token"
      description={
        secret &&
        "Copy it now. Formwork keeps only a hash, and cannot show it again."
      }
      onClose={onClose}
    >
      {secret ? (
        <ShownOnce label="token" secret={secret} onDone={onClose} />
      ) : (
        <SchemaForm
          form={form}
          submitLabel="Create token"
          onSubmit={async (request) => {
            setSecret(
              (await api<{ token: string }>("POST", "/tokens", request)).token,
            );
            onCreated();
          }}
        />
      )}
    </Dialog>
  );
}
