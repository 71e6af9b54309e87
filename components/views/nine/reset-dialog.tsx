import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { toast } from "sonner";
import { api, problemOf } from "@/components/api";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { NameConfirmation } from "@/components/ui/name-confirmation";
import { ProblemNotice } from "@/components/ui/notice";

export function ResetDialog({
  name,
  path,
  onReset,
  onClose,
}: {
  name: string;
  path: string;
  onReset(): void;
  onClose(): void;
}) {
  const [typed, setTyped] = useState("");
  const reset = useMutation({
    mutationFn: () => api("POST", `${path}/reset?confirm=${typed}`),
    onSuccess() {
      toast(`The keys of ${name} are being replaced`);
      onReset();
      onClose();
    },
  });

  return (
    <Dialog
      title={`Reset the keys of ${name}`}
      description="Both keys stop working, and cannot be brought back. Everything that uses them will need the new ones."
      onClose={onClose}
    >
      <div className="space-y-4">
        <NameConfirmation name={name} value={typed} onChange={setTyped} />
        {reset.error && <ProblemNotice problem={problemOf(reset.error)} />}
        <div className="flex justify-end gap-2">
          <Button onClick={onClose}>Cancel</Button>
          <Button
            look="loss"
            disabled={typed !== name}
            busy={reset.isPending}
            onClick={() => reset.mutate()}
          >
            Reset keys
          </Button>
        </div>
      </div>
    </Dialog>
  );
}
