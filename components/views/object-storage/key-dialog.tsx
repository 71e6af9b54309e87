import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { api, problemOf } from "@/components/api";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { NameConfirmation } from "@/components/ui/name-confirmation";
import { Notice, ProblemNotice } from "@/components/ui/notice";
import { Sentence } from "@/components/ui/sentence";
import { literal } from "@/lib/schema/describe";
import { listed } from "@/lib/schema/messages";
import type { ListedKey } from "@/lib/server/object-storage/list-keys";
import { useRefreshKeys, useServicePath } from "./service";

const CONSEQUENCES = {
  Deactivate: "Clients that use it are refused until you reactivate it.",
  Reactivate: "Whoever holds its secret has access again.",
  Delete: "Clients that use it are refused. This cannot be undone.",
};

export interface KeyAction {
  verb: keyof typeof CONSEQUENCES;
  accessKey: ListedKey;
}

export function KeyDialog({
  username,
  verb,
  accessKey: { accessKeyId, connections },
  onClose,
}: KeyAction & { username: string; onClose(): void }) {
  const path = useServicePath()("users", username, "access-keys", accessKeyId);
  const [typed, setTyped] = useState("");
  const deleting = verb === "Delete";
  const breaks = verb !== "Reactivate" && connections.length > 0;

  const write = useMutation({
    mutationFn() {
      // Unwarned, it stays unconfirmed: a connection may have taken the key since.
      const target =
        deleting || breaks
          ? `${path}?confirm=${encodeURIComponent(accessKeyId)}`
          : path;
      if (deleting) return api("DELETE", target);
      const status = verb === "Reactivate" ? "Active" : "Inactive";
      return api("PATCH", target, { status });
    },
    onSettled: useRefreshKeys(),
  });

  return (
    <Dialog
      title={`${verb} ${accessKeyId}?`}
      description={CONSEQUENCES[verb]}
      onClose={onClose}
    >
      <div className="space-y-4">
        {breaks && (
          <Notice tone="warning" title="Formwork itself uses this key">
            <Sentence>
              {`Buckets on ${listed(connections.map(literal))} cannot be read or changed without it. Switch to another key first.`}
            </Sentence>
          </Notice>
        )}
        {deleting && (
          <NameConfirmation
            name={accessKeyId}
            value={typed}
            onChange={setTyped}
          />
        )}
        {write.error && <ProblemNotice problem={problemOf(write.error)} />}
        <div className="flex justify-end gap-2">
          <Button onClick={onClose}>Cancel</Button>
          <Button
            look={deleting ? "loss" : "primary"}
            disabled={deleting && typed !== accessKeyId}
            busy={write.isPending}
            onClick={() => write.mutate(undefined, { onSuccess: onClose })}
          >
            {verb}
          </Button>
        </div>
      </div>
    </Dialog>
  );
}
