"use client";

import {
  setupForm,
  workspaceForm,
  type NewWorkspace,
} from "@/forms/account/workspace";
import { BUILT_IN } from "@/forms/connections";
import { api } from "../api";
import { SchemaForm } from "../form/schema-form";
import { pagePath } from "../paths";

/** With a set-up token, it also creates the first administrator. */
export function WorkspaceForm({ setupToken }: { setupToken?: string }) {
  async function create(workspace: NewWorkspace) {
    const path = setupToken ? `/setup?token=${setupToken}` : "/workspaces";
    await api("POST", path, workspace);
    // Any other provider needs its credentials next.
    const { name, provider } = workspace;
    location.assign(
      provider === BUILT_IN ? pagePath(name) : pagePath(name, "connect"),
    );
  }

  return (
    <SchemaForm
      form={setupToken ? setupForm : workspaceForm}
      remember={setupToken ? "setup" : "workspace"}
      submitLabel="Create workspace"
      onSubmit={create}
    />
  );
}
