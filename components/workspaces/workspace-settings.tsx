"use client";

import { useRouter } from "next/navigation";
import { toast } from "sonner";
import { workspaceSettingsForm } from "@/forms/account/workspace";
import type { Workspace } from "@/lib/server/workspaces/access";
import { api } from "../api";
import { SchemaForm } from "../form/schema-form";
import { apiPath } from "../paths";

export function WorkspaceSettings({
  workspace,
  manages,
}: {
  workspace: Workspace;
  manages: boolean;
}) {
  const router = useRouter();
  return (
    <SchemaForm
      form={workspaceSettingsForm}
      initial={{ monitoring: workspace.monitoring }}
      locked={manages ? undefined : "Only an owner may change these settings."}
      submitLabel="Save"
      onSubmit={async (settings) => {
        await api("PATCH", apiPath(workspace.name), settings);
        toast("Settings saved");
        router.refresh();
      }}
    />
  );
}
