"use client";

import { variablesForm } from "@/forms/defaults/variables";
import type { Versioned } from "@/lib/server/defaults/documents";
import { apiPath } from "../paths";
import { Notice } from "../ui/notice";
import { DocumentForm } from "./document-form";

export function VariablesEditor({
  workspace,
  ...props
}: {
  workspace: string;
  saved: Versioned;
  manages: boolean;
}) {
  return (
    <>
      <Notice tone="neutral">
        These are not secrets. Every member can read them, and they are stored
        in the clear.
      </Notice>
      <DocumentForm
        {...props}
        form={variablesForm}
        path={apiPath(workspace, "variables")}
        noun="variables"
      />
    </>
  );
}
