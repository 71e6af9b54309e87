"use client";

import { useQuery } from "@tanstack/react-query";
import { Plus } from "lucide-react";
import { useState } from "react";
import { webhookForm } from "@/forms/account/webhook";
import type { Webhook, WebhookWithSecret } from "@/lib/server/webhooks/schemas";
import { allItems, api, problemOf } from "../api";
import { SchemaForm } from "../form/schema-form";
import { apiPath } from "../paths";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { ProblemNotice } from "../ui/notice";
import { Loading, Panel } from "../ui/page";
import { Secret } from "./secret";
import { WebhookRow } from "./webhook-row";

export function Webhooks({ workspace }: { workspace: string }) {
  const path = apiPath(workspace, "webhooks");
  const [adding, setAdding] = useState(false);
  const [revealed, setRevealed] = useState<WebhookWithSecret>();
  const webhooks = useQuery({
    queryKey: [path],
    queryFn: () => allItems<Webhook>(path),
    meta: { live: true },
  });

  function close() {
    setAdding(false);
    setRevealed(undefined);
  }

  return (
    <Panel
      title="Webhooks"
      description="Tell other systems about changes and drift, with a signed request."
      actions={
        <Button onClick={() => setAdding(true)}>
          <Plus /> Add webhook
        </Button>
      }
    >
      {webhooks.isPending && <Loading />}
      {webhooks.error && <ProblemNotice problem={problemOf(webhooks.error)} />}
      {webhooks.data?.length === 0 && (
        <p className="text-sm text-muted">This workspace has no webhooks.</p>
      )}
      <ul className="divide-y border-t empty:hidden">
        {webhooks.data?.map((webhook) => (
          <WebhookRow
            key={webhook.name}
            webhook={webhook}
            path={`${path}/${webhook.name}`}
            onRemoved={webhooks.refetch}
          />
        ))}
      </ul>
      {adding && (
        <Dialog
          title={revealed ? `Added "${revealed.name}"` : "New webhook"}
          onClose={close}
        >
          {revealed ? (
            <Secret secret={revealed.secret} onDone={close} />
          ) : (
            <SchemaForm
              form={webhookForm}
              submitLabel="Create webhook"
              onSubmit={async (request) => {
                setRevealed(
                  await api<WebhookWithSecret>("POST", path, request),
                );
                void webhooks.refetch();
              }}
            />
          )}
        </Dialog>
      )}
    </Panel>
  );
}
