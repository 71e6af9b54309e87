"use client";

import { useRouter } from "next/navigation";
import { api } from "../api";
import { apiPath, pagePath } from "../paths";
import { ConfirmButton } from "../ui/confirm-button";

export function RemoveTemplate(props: {
  workspace: string;
  name: string;
  version: number;
}) {
  const { workspace, name, version } = props;
  const router = useRouter();

  async function remove() {
    const path = apiPath(workspace, "templates", name);
    await api("DELETE", path, undefined, { "If-Match": `"${version}"` });
    router.push(pagePath(workspace, "templates"));
  }

  return (
    <ConfirmButton
      question={`Remove the template ${name}?`}
      consequence="Exports no longer offer it, and programs that render it get an error."
      verb="Remove"
      onConfirm={remove}
    >
      Remove…
    </ConfirmButton>
  );
}
