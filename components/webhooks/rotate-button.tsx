import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import type { WebhookWithSecret } from "@/lib/server/webhooks/schemas";
import { api, problemOf } from "../api";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { ProblemNotice } from "../ui/notice";
import { Secret } from "./secret";

export function RotateButton({ name, path }: { name: string; path: string }) {
  const [open, setOpen] = useState(false);
  const rotation = useMutation({
    mutationFn: () => api<WebhookWithSecret>("POST", `${path}/rotate`),
  });

  function close() {
    setOpen(false);
    rotation.reset();
  }

  return (
    <>
      <Button onClick={() => setOpen(true)}>Rotate secret</Button>
      {open && (
        <Dialog
          title={`New secret for "${name}"`}
          description="For 24 hours, requests are signed with the old secret as well."
          onClose={close}
        >
          {rotation.error && (
            <ProblemNotice problem={problemOf(rotation.error)} />
          )}
          {rotation.data ? (
            <Secret secret={rotation.data.secret} onDone={close} />
          ) : (
            <div className="mt-4 flex justify-end gap-2">
              <Button onClick={close}>Cancel</Button>
              <Button
                look="primary"
                busy={rotation.isPending}
                onClick={() => rotation.mutate()}
              >
                Rotate
              </Button>
            </div>
          )}
        </Dialog>
      )}
    </>
  );
}
