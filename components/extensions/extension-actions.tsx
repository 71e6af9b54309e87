"use client";

import { useRouter } from "next/navigation";
import { useState } from "react";
import type { Target } from "@/lib/extensions/extension";
import { listed } from "@/lib/schema/messages";
import type { Detail, Installation } from "@/lib/server/extensions/schemas";
import { api } from "../api";
import { apiPath, pagePath } from "../paths";
import { Button } from "../ui/button";
import { ConfirmButton } from "../ui/confirm-button";
import { Dialog } from "../ui/dialog";
import { ExportButton } from "./export-button";
import { InstallationSummary } from "./installation";
import { Rehearsal } from "./rehearsal";
import { segmentsFor, SOURCES, TARGETS } from "./wording";

interface Props {
  workspace: string;
  extension: Omit<Detail, "content">;
}

/** `targets` are the sources that the visitor may write to. */
export function ExtensionActions({
  targets,
  ...props
}: Props & { targets: Target[] }) {
  const { source, state } = props.extension;
  return (
    <>
      {targets.some((to) => to === source) && <Remove {...props} />}
      {state !== "broken" && (
        <>
          <ExportButton workspace={props.workspace} chosen={[props.extension]}>
            Export
          </ExportButton>
          {targets
            .filter((to) => to !== source)
            .map((to) => (
              <Copy key={to} to={to} {...props} />
            ))}
        </>
      )}
    </>
  );
}

function Copy({ workspace, extension, to }: Props & { to: Target }) {
  const router = useRouter();
  const [open, setOpen] = useState(false);
  const close = () => setOpen(false);
  const path = apiPath(workspace, ...segmentsFor(extension), "copy");
  const copy = segmentsFor({ ...extension, source: to });
  return (
    <>
      <Button onClick={() => setOpen(true)}>Copy to {TARGETS[to]}…</Button>
      {open && (
        <Dialog
          title={`Copy to ${TARGETS[to]}`}
          description={
            to === "user"
              ? "Only you see the copy, and only in this workspace."
              : "Every member gets the copy, unless they have their own."
          }
          onClose={close}
        >
          <Rehearsal
            verb="Copy"
            send={(dryRun) =>
              api<Installation>("POST", `${path}?to=${to}&dryRun=${dryRun}`)
            }
            onDone={() => router.push(pagePath(workspace, ...copy))}
            onClose={close}
          >
            {(result) => <InstallationSummary {...result} />}
          </Rehearsal>
        </Dialog>
      )}
    </>
  );
}

function Remove({ workspace, extension }: Props) {
  const router = useRouter();
  const { type, name, source, revision, shadows, neededBy } = extension;
  const [next] = shadows;
  const needers = listed(neededBy.map((one) => one.name));
  const consequences = [
    next
      ? `Its name then leads to ${SOURCES[next].whose}.`
      : needers && `It is needed by ${needers}, which will stop working.`,
    type === "form" && source === "workspace"
      ? "No resource may be using it."
      : "What was made with it stays as it is.",
  ];

  async function remove() {
    const path = apiPath(workspace, ...segmentsFor(extension));
    await api("DELETE", path, undefined, { "If-Match": `"${revision}"` });
    router.push(pagePath(workspace, "extensions"));
  }

  return (
    <ConfirmButton
      question={`Remove ${SOURCES[source].whose} ${type} ${name}?`}
      consequence={consequences.filter(Boolean).join(" ")}
      verb="Remove"
      onConfirm={remove}
    >
      Remove…
    </ConfirmButton>
  );
}
