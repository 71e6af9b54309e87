import { useMutation } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { useState } from "react";
import { toast } from "sonner";
import type { Context } from "@/lib/schema/field";
import type { Change } from "@/lib/server/changes/schemas";
import type { ResourceSummary } from "@/lib/server/resources/resources";
import { api, problemOf } from "../api";
import { RadioCards } from "../form/widgets/radio-cards";
import { apiPath, pagePath } from "../paths";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { NameConfirmation } from "../ui/name-confirmation";
import { Notice, ProblemNotice } from "../ui/notice";

export default function RemoveDialog({
  workspace,
  resource,
  context,
  onClose,
}: {
  workspace: string;
  resource: ResourceSummary;
  context: Context;
  onClose(): void;
}) {
  const router = useRouter();
  const [choice, setChoice] = useState("forget");
  const [typed, setTyped] = useState("");
  const destroy = choice === "destroy";
  const { live, keepsData, destroying } = context;
  const { name, status } = resource;

  const removal = useMutation({
    mutationFn() {
      const query = destroy ? `?destroy=true&confirm=${typed}` : "";
      return api<Change | undefined>(
        "DELETE",
        apiPath(workspace, "resources", name) + query,
      );
    },
    onSuccess(running) {
      if (running)
        return router.push(pagePath(workspace, "changes", running.id));
      const deleted = destroy && !destroying;
      toast(deleted ? `Deleted ${name}` : `No longer managing ${name}`);
      router.push(pagePath(workspace));
    },
  });

  const options = [
    {
      value: "forget",
      label: "Stop managing",
      hint: `${live ? "It stays" : "Its files stay"} untouched, and you can adopt it again.`,
    },
    {
      value: "destroy",
      label: live ? "Delete at the provider" : "Delete its files",
      hint: keepsData
        ? "Its clients lose access. Its data stays on the server."
        : "This cannot be undone.",
      ...(destroying && { label: destroying.label, hint: destroying.effect }),
    },
  ];

  return (
    <Dialog title={`Remove ${name}`} onClose={onClose}>
      <div className="space-y-4">
        <fieldset aria-label="How to remove it">
          <RadioCards options={options} value={choice} onChange={setChoice} />
        </fieldset>
        {(status.draft || status.awaiting) && (
          <Notice tone="warning">
            It has edits that are not applied, perhaps a colleague&apos;s. They
            go with it, and so does any request for approval. To keep them,
            export the draft first.
          </Notice>
        )}
        {destroy && (
          <NameConfirmation name={name} value={typed} onChange={setTyped} />
        )}
        {removal.error && <ProblemNotice problem={problemOf(removal.error)} />}
        <div className="flex justify-end gap-2">
          <Button onClick={onClose}>Cancel</Button>
          <Button
            look={destroy ? "loss" : "primary"}
            disabled={destroy && typed !== name}
            busy={removal.isPending}
            onClick={() => removal.mutate()}
          >
            {destroy ? (destroying?.label ?? "Delete") : "Stop managing"}
          </Button>
        </div>
      </div>
    </Dialog>
  );
}
