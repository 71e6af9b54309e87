import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { literal } from "@/lib/schema/describe";
import { count, listed } from "@/lib/schema/messages";
import type { FormEffects, SavedForm } from "@/lib/server/forms/schemas";
import { api } from "../api";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { Notice } from "../ui/notice";
import { Sentence } from "../ui/sentence";

interface Saving {
  method: "PUT" | "POST";
  path: string;
  body?: object;
  /** The version that it replaces, if there is one. */
  base: number | undefined;
}

/** Rehearses a new version, and asks first if resources would feel it. */
export function useSaving(onSaved: (saved: SavedForm) => void) {
  const [question, setQuestion] = useState<Saving & FormEffects>();
  const action = useMutation({
    async mutationFn(saving: Saving & { agreed?: boolean }) {
      const { method, path, body, base, agreed } = saving;
      const headers: Record<string, string> = base
        ? { "If-Match": `"${base}"` }
        : { "If-None-Match": "*" };
      const send = (query: string) =>
        api<SavedForm>(method, path + query, body, headers);

      if (base && !agreed) {
        const { invalidated, concealed } = await send("?dryRun=true");
        if (invalidated.length + concealed.length > 0)
          return setQuestion({ ...saving, invalidated, concealed });
      }
      onSaved(await send(""));
    },
  });

  const close = () => setQuestion(undefined);
  const dialog = question && (
    <Dialog
      title="Save this version?"
      description="Every resource of this kind moves to it, with its draft."
      onClose={close}
    >
      <div className="space-y-3">
        <Effects {...question} />
        <div className="flex justify-end gap-2">
          <Button onClick={close}>Cancel</Button>
          <Button
            look="primary"
            onClick={() => {
              close();
              action.mutate({ ...question, agreed: true });
            }}
          >
            Save anyway
          </Button>
        </div>
      </div>
    </Dialog>
  );
  const { mutate: save, isPending, error, reset } = action;
  return { save, isPending, error, reset, dialog };
}

function Effects({ invalidated, concealed }: FormEffects) {
  return (
    <>
      {invalidated.length > 0 && (
        <Notice
          tone="warning"
          title={`${count(invalidated.length, "resource")} would not be valid`}
        >
          <Lines
            lines={invalidated.flatMap(({ name, errors }) =>
              errors.map(
                ({ pointer, message }) =>
                  `${literal(name)} at ${literal(pointer || "/")}: ${message}`,
              ),
            )}
          />
          Nothing is written, and these show as warnings until they are fixed.
        </Notice>
      )}
      {concealed.length > 0 && (
        <Notice tone="warning" title="Some values become secrets">
          <Lines
            lines={concealed.map(
              ({ name, pointers }) =>
                `${literal(name)} at ${listed(pointers.map(literal))}`,
            )}
          />
          They are encrypted now, but past changes and files may still show
          them, so replace them.
        </Notice>
      )}
    </>
  );
}

const MAX_LINES = 10;

function Lines({ lines }: { lines: string[] }) {
  return (
    <ul className="mb-2 space-y-1">
      {lines.slice(0, MAX_LINES).map((line, index) => (
        <li key={index}>
          <Sentence>{line}</Sentence>
        </li>
      ))}
      {lines.length > MAX_LINES && (
        <li>And {lines.length - MAX_LINES} more.</li>
      )}
    </ul>
  );
}
