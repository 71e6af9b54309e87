import { Cable } from "lucide-react";
import Link from "next/link";
import { useEditor } from "@/components/editor/editor-context";
import { pagePath } from "@/components/paths";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Time } from "@/components/ui/time";
import type { ListedKey } from "@/lib/server/object-storage/list-keys";
import type { KeyAction } from "./key-dialog";

export function KeyRow({
  accessKey,
  locked,
  full,
  onAction,
}: {
  accessKey: ListedKey;
  locked: boolean;
  /** Whether its user may have no more active keys. */
  full: boolean;
  onAction(action: KeyAction): void;
}) {
  const { workspace } = useEditor();
  const { accessKeyId, status, createdAt, connections } = accessKey;
  const active = status === "Active";
  const toggle = active ? "Deactivate" : "Reactivate";

  return (
    <li className="flex flex-wrap items-center gap-x-4 gap-y-2 py-3 text-sm last:pb-0">
      <div className="min-w-0 flex-1 basis-56 space-y-0.5">
        <p className="flex flex-wrap items-center gap-2">
          <code className="font-medium wrap-anywhere">{accessKeyId}</code>
          <Badge tone={active ? "good" : "neutral"}>{status}</Badge>
        </p>
        <p className="text-muted">
          Created <Time value={createdAt} /> · <LastUse {...accessKey} />
        </p>
        {connections.map((name) => (
          <p key={name} className="flex items-center gap-1.5">
            <Cable className={active ? "text-muted" : "text-caution"} />
            <span className="min-w-0 wrap-anywhere">
              The connection{" "}
              <Link
                href={pagePath(workspace, "connections", name)}
                className="link"
              >
                {name}
              </Link>{" "}
              uses it{!active && ", and cannot work"}.
            </span>
          </p>
        ))}
      </div>
      <div className="flex gap-2">
        <Button
          aria-label={`${toggle} ${accessKeyId}`}
          disabled={locked || (!active && full)}
          onClick={() => onAction({ verb: toggle, accessKey })}
        >
          {toggle}
        </Button>
        <Button
          look="quiet"
          aria-label={`Delete ${accessKeyId}`}
          disabled={locked}
          onClick={() => onAction({ verb: "Delete", accessKey })}
        >
          Delete
        </Button>
      </div>
    </li>
  );
}

export function LastUse({ lastUsedAt }: ListedKey) {
  if (!lastUsedAt) return "never used";
  return (
    <>
      last used <Time value={lastUsedAt} />
    </>
  );
}
