"use client";

import { useMutation } from "@tanstack/react-query";
import { useState, type ComponentProps } from "react";
import { problemOf } from "../api";
import { Button } from "./button";
import { Dialog } from "./dialog";
import { ProblemNotice } from "./notice";

/** A button that asks before it does something that cannot be taken back. */
export function ConfirmButton({
  question,
  consequence,
  verb,
  onConfirm,
  ...button
}: ComponentProps<typeof Button> & {
  question: string;
  consequence: string;
  verb: string;
  onConfirm(): Promise<unknown>;
}) {
  const [open, setOpen] = useState(false);
  const close = () => setOpen(false);
  const action = useMutation({ mutationFn: onConfirm, onSuccess: close });

  return (
    <>
      <Button
        {...button}
        onClick={() => {
          action.reset();
          setOpen(true);
        }}
      />
      {open && (
        <Dialog title={question} description={consequence} onClose={close}>
          {action.error && <ProblemNotice problem={problemOf(action.error)} />}
          <div className="mt-4 flex justify-end gap-2">
            <Button onClick={close}>Cancel</Button>
            <Button
              look="loss"
              busy={action.isPending}
              onClick={() => action.mutate()}
            >
              {verb}
            </Button>
          </div>
        </Dialog>
      )}
    </>
  );
}
