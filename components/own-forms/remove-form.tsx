"use client";

import { useRouter } from "next/navigation";
import { api } from "../api";
import { apiPath, pagePath } from "../paths";
import { ConfirmButton } from "../ui/confirm-button";

export function RemoveForm({
  workspace,
  kind,
  version,
}: {
  workspace: string;
  kind: string;
  version: number;
}) {
  const router = useRouter();
  return (
    <ConfirmButton
      question={`Remove the form ${kind}?`}
      consequence="Only a form that no resource uses can be removed. Grants for its kind go with it."
      verb="Remove"
      onConfirm={async () => {
        const headers = { "If-Match": `"${version}"` };
        await api(
          "DELETE",
          apiPath(workspace, "forms", kind),
          undefined,
          headers,
        );
        router.push(pagePath(workspace, "forms"));
      }}
    >
      Remove…
    </ConfirmButton>
  );
}
