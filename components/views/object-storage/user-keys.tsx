import { Plus, RefreshCw } from "lucide-react";
import { useState } from "react";
import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { Panel } from "@/components/ui/page";
import { Sentence } from "@/components/ui/sentence";
import type { KeyList, KeyUser } from "@/lib/server/object-storage/list-keys";
import { KeyDialog, type KeyAction } from "./key-dialog";
import { KeyRow } from "./key-row";
import { NewKeyDialog } from "./new-key-dialog";
import { RotationGuide } from "./rotation-guide";

export function UserKeys({ user, list }: { user: KeyUser; list: KeyList }) {
  const [creating, setCreating] = useState(false);
  const [guiding, setGuiding] = useState(false);
  const [action, setAction] = useState<KeyAction>();
  const { username, keys, advice, rotation } = user;
  const { maxActive, mayConnect } = list;
  const locked = list.locked !== null;
  const active = keys.filter(({ status }) => status === "Active").length;
  const full = active >= maxActive;

  return (
    <Panel
      title={username}
      description={
        full
          ? `${active} active keys, which is the limit.`
          : keys.length === 0 && "This user has no keys."
      }
      actions={
        <div className="flex flex-wrap gap-2">
          {rotation?.stage === "create" && (
            <Button
              disabled={locked}
              aria-expanded={guiding}
              onClick={() => setGuiding(!guiding)}
            >
              <RefreshCw /> Rotate
            </Button>
          )}
          <Button disabled={locked || full} onClick={() => setCreating(true)}>
            <Plus /> Create key
          </Button>
        </div>
      }
    >
      {advice.length > 0 && (
        <Notice tone="warning">
          {advice.map((sentence) => (
            <p key={sentence}>
              <Sentence>{sentence}</Sentence>
            </p>
          ))}
        </Notice>
      )}
      {keys.length > 0 && (
        <ul aria-label="Keys" className="divide-y border-t">
          {keys.map((key) => (
            <KeyRow
              key={key.accessKeyId}
              accessKey={key}
              {...{ locked, full }}
              onAction={setAction}
            />
          ))}
        </ul>
      )}
      {rotation && !locked && (guiding || rotation.stage !== "create") && (
        <RotationGuide
          {...{ keys, rotation, mayConnect }}
          onCreate={() => {
            setGuiding(false);
            setCreating(true);
          }}
          onAction={setAction}
        />
      )}
      {creating && (
        <NewKeyDialog
          {...{ user, mayConnect }}
          onClose={() => setCreating(false)}
        />
      )}
      {action && (
        <KeyDialog
          {...{ username, ...action }}
          onClose={() => setAction(undefined)}
        />
      )}
    </Panel>
  );
}
