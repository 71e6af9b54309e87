import { useMutation } from "@tanstack/react-query";
import { useState, type ReactNode } from "react";
import { problemOf } from "../api";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { NameConfirmation } from "../ui/name-confirmation";
import { ProblemNotice } from "../ui/notice";

export function DecisionDialog({
  title,
  description,
  verb,
  confirm,
  onDecide,
  onClose,
  children,
}: {
  title: string;
  description: string;
  verb: string;
  /** The name to type in, if something is lost. */
  confirm?: string;
  onDecide(): Promise<void>;
  onClose(): void;
  children?: ReactNode;
}) {
  const [typed, setTyped] = useState("");
  const decision = useMutation({ mutationFn: onDecide, onSuccess: onClose });

  return (
    <Dialog {...{ title, description, onClose }}>
      <form
        className="space-y-4"
        onSubmit={(event) => {
          event.preventDefault();
          if (!decision.isPending) decision.mutate();
        }}
      >
        {children}
        {confirm && (
          <NameConfirmation name={confirm} value={typed} onChange={setTyped} />
        )}
        {decision.error && (
          <ProblemNotice problem={problemOf(decision.error)} />
        )}
        <div className="flex justify-end gap-2">
          <Button onClick={onClose}>Cancel</Button>
          <Button
            type="submit"
            look={confirm ? "loss" : "primary"}
            disabled={confirm !== undefined && typed !== confirm}
            busy={decision.isPending}
          >
            {verb}
          </Button>
        </div>
      </form>
    </Dialog>
  );
}
