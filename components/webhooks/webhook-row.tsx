import { useMutation, useQuery } from "@tanstack/react-query";
import type { Delivery, Webhook } from "@/lib/server/webhooks/schemas";
import { api, problemOf } from "../api";
import { Button } from "../ui/button";
import { ConfirmButton } from "../ui/confirm-button";
import { Disclosure } from "../ui/disclosure";
import { ProblemNotice } from "../ui/notice";
import { DeliveryBadge, DeliveryFault, DeliveryRow } from "./delivery-row";
import { RotateButton } from "./rotate-button";

const RECENT = 20;

export function WebhookRow({
  webhook: { name, origin, events },
  path,
  onRemoved,
}: {
  webhook: Webhook;
  path: string;
  onRemoved(): unknown;
}) {
  const deliveries = useQuery({
    queryKey: [path, "deliveries"],
    queryFn: () =>
      api<{ items: Delivery[] }>("GET", `${path}/deliveries?limit=${RECENT}`),
    meta: { live: true },
  });
  const sending = useMutation({
    mutationFn: (action: string) => api("POST", `${path}/${action}`),
    onSuccess: () => deliveries.refetch(),
  });
  const items = deliveries.data?.items ?? [];
  const [latest] = items;
  const error = sending.error ?? deliveries.error;

  return (
    <li aria-label={name} className="space-y-2.5 py-3 text-sm last:pb-0">
      <div className="flex flex-wrap items-start gap-x-3 gap-y-2">
        <div className="min-w-0 flex-1 basis-48">
          <div className="flex items-center gap-2">
            <h3 className="truncate font-medium">{name}</h3>
            <span role="status" className="flex">
              {latest && <DeliveryBadge delivery={latest} />}
            </span>
          </div>
          <p className="truncate font-mono text-xs text-muted">{origin}</p>
        </div>
        <div className="flex flex-wrap gap-2">
          <Button
            busy={sending.isPending && sending.variables === "test"}
            onClick={() => sending.mutate("test")}
          >
            Send a test
          </Button>
          <RotateButton name={name} path={path} />
          <ConfirmButton
            question={`Remove "${name}"?`}
            consequence="Its secret and its deliveries go too, including any that wait for a retry."
            verb="Remove"
            onConfirm={() => api("DELETE", path).then(() => onRemoved())}
          >
            Remove
          </ConfirmButton>
        </div>
      </div>
      <p className="font-mono text-xs text-muted">{events.join(", ")}</p>
      {latest && <DeliveryFault delivery={latest} />}
      {error && <ProblemNotice problem={problemOf(error)} />}
      {deliveries.data && !latest && (
        <p className="text-muted">Nothing has been sent yet.</p>
      )}
      {latest && (
        <Disclosure title="Recent deliveries">
          <ul aria-label="Deliveries" className="divide-y rounded-md border">
            {items.map((delivery) => (
              <DeliveryRow
                key={delivery.id}
                delivery={delivery}
                busy={sending.isPending}
                onRedeliver={() =>
                  sending.mutate(`deliveries/${delivery.id}/redeliver`)
                }
              />
            ))}
          </ul>
        </Disclosure>
      )}
    </li>
  );
}
