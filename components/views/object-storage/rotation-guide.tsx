import { clsx } from "clsx";
import { Check } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import type { ListedKey } from "@/lib/server/object-storage/list-keys";
import type { Rotation } from "@/lib/server/object-storage/rotation";
import type { KeyAction } from "./key-dialog";
import { LastUse } from "./key-row";
import { SwitchConnection } from "./switch-connection";

/** Which step is next at each stage. */
const NEXT = { create: 1, switch: 2, delete: 4 };

export function RotationGuide({
  keys,
  rotation: { stage, oldKey, newKey },
  mayConnect,
  onCreate,
  onAction,
}: {
  keys: ListedKey[];
  rotation: Rotation;
  mayConnect: boolean;
  onCreate(): void;
  onAction(action: KeyAction): void;
}) {
  const old = keys.find(({ accessKeyId }) => accessKeyId === oldKey);
  if (!old) return null;
  const next = NEXT[stage];
  const switches =
    newKey &&
    old.connections.map((name) => (
      <SwitchConnection
        key={name}
        name={name}
        accessKeyId={newKey}
        allowed={mayConnect}
      />
    ));

  return (
    <div className="space-y-3 rounded-lg border p-3 text-sm">
      <h3 className="font-medium wrap-anywhere">
        Rotating <code>{oldKey}</code>
      </h3>
      <ol className="space-y-3">
        <Step number={1} next={next} title="Create a second key">
          {stage === "create" && (
            <>
              <p className="text-muted">Both work until you deactivate one.</p>
              <Button look="primary" onClick={onCreate}>
                Create the new key
              </Button>
            </>
          )}
        </Step>
        <Step number={2} next={next} title="Switch every client to it">
          {stage === "switch" && (
            <p className="text-muted">
              The new key is <code>{newKey}</code>. If its secret is lost,
              delete it and begin again. The old key was <LastUse {...old} />.
            </p>
          )}
          {switches}
        </Step>
        <Step number={3} next={next} title="Deactivate the old key">
          {stage === "switch" && (
            <Button
              onClick={() => onAction({ verb: "Deactivate", accessKey: old })}
            >
              Deactivate the old key
            </Button>
          )}
        </Step>
        <Step number={4} next={next} title="Delete the old key">
          {stage === "delete" && (
            <>
              <p className="text-muted">
                Wait until every client has run once. If one fails, reactivate
                the old key.
              </p>
              <Button
                onClick={() => onAction({ verb: "Delete", accessKey: old })}
              >
                Delete the old key
              </Button>
            </>
          )}
        </Step>
      </ol>
    </div>
  );
}

function Step(props: {
  number: number;
  next: number;
  title: string;
  children: ReactNode;
}) {
  const { number, next, title, children } = props;
  const done = number < next;
  const current = number === next;
  return (
    <li aria-current={current ? "step" : undefined} className="flex gap-2.5">
      <span
        aria-hidden
        className={clsx(
          "grid size-5 shrink-0 place-items-center rounded-full text-xs font-medium",
          current && "bg-accent text-on-solid",
          done && "bg-good-soft text-good",
          number > next && "bg-sunken text-muted",
        )}
      >
        {done ? <Check className="size-3" /> : number}
      </span>
      <div className="min-w-0 flex-1 space-y-2 wrap-anywhere">
        <p className={current ? "font-medium" : "text-muted"}>
          {title}
          {done && <span className="sr-only"> (done)</span>}
        </p>
        {children}
      </div>
    </li>
  );
}
