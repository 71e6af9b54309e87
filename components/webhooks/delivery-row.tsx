import { ChevronRight } from "lucide-react";
import { count } from "@/lib/schema/messages";
import type { Delivery } from "@/lib/server/webhooks/schemas";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { CodeBlock } from "../ui/code-block";
import { Notice } from "../ui/notice";
import { Sentence } from "../ui/sentence";
import { Time } from "../ui/time";

interface Props {
  delivery: Delivery;
}

export function DeliveryBadge({ delivery: { state, error } }: Props) {
  if (state === "delivered") return <Badge tone="good">Delivered</Badge>;
  if (state === "failed") return <Badge tone="error">Failed</Badge>;
  if (error) return <Badge tone="warning">Will retry</Badge>;
  return <Badge tone="accent">Sending</Badge>;
}

export function DeliveryFault({ delivery: { error, dueAt } }: Props) {
  if (!error) return null;
  const time =
    dueAt &&
    new Date(dueAt).toLocaleString("en-GB", {
      weekday: "long",
      hour: "2-digit",
      minute: "2-digit",
    });
  return (
    <Notice tone="warning">
      <Sentence>{error}</Sentence>
      {time && ` Next attempt: ${time}.`}
    </Notice>
  );
}

export function DeliveryRow({
  delivery,
  busy,
  onRedeliver,
}: Props & { busy: boolean; onRedeliver(): void }) {
  const { event, payload, status, attempts, messageId, createdAt } = delivery;
  return (
    <li>
      <details className="group">
        <summary className="flex list-none flex-wrap items-center gap-x-2 gap-y-1 px-2 py-1.5 hover:bg-sunken">
          <ChevronRight className="text-muted group-open:rotate-90" />
          <span className="flex-1 font-mono text-xs">{event}</span>
          <span className="text-muted tabular-nums">{status}</span>
          <DeliveryBadge delivery={delivery} />
          <span className="text-muted max-sm:basis-full max-sm:pl-6 sm:w-24 sm:text-right">
            <Time value={createdAt} />
          </span>
        </summary>
        <div className="space-y-2 p-2">
          <DeliveryFault delivery={delivery} />
          <CodeBlock label="payload">
            {JSON.stringify(payload, null, 2)}
          </CodeBlock>
          <div className="flex flex-wrap items-center justify-between gap-2">
            <p className="text-xs text-muted">
              <code>{messageId}</code> · {count(attempts, "attempt")}
            </p>
            <Button busy={busy} onClick={onRedeliver}>
              Redeliver
            </Button>
          </div>
        </div>
      </details>
    </li>
  );
}
