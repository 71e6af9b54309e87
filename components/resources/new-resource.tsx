"use client";

import { useRouter } from "next/navigation";
import { useMemo, useRef } from "react";
import { newResourceForm } from "@/forms/account/new-resource";
import { connectionFormFor } from "@/forms/connections";
import { editableForm } from "@/forms/resource-form";
import type { Change } from "@/lib/server/changes/schemas";
import type { Connection } from "@/lib/server/connections/connections";
import type { Resource } from "@/lib/server/resources/resources";
import { api } from "../api";
import { SchemaForm } from "../form/schema-form";
import { apiPath, pagePath } from "../paths";

export function NewResource({
  workspace,
  connections,
  preferred,
}: {
  workspace: string;
  connections: Connection[];
  preferred: Connection;
}) {
  const router = useRouter();
  const form = useMemo(() => newResourceForm(connections), [connections]);
  const nameField = useRef("/name");
  const { kinds, live } = connectionFormFor(preferred.provider);

  return (
    <SchemaForm
      form={form}
      initial={{
        connection: preferred.name,
        kind: Object.keys(kinds)[0],
        origin: live ? "adopt" : "create",
      }}
      apiBase={apiPath(workspace)}
      mapPointer={(pointer) =>
        pointer === "/name" ? nameField.current : pointer
      }
      submitLabel="Add resource"
      onSubmit={async ({
        connection,
        kind,
        origin,
        adopt,
        alias,
        name = alias ?? adopt,
      }) => {
        const adopting = origin === "adopt";
        nameField.current = adopting ? "/alias" : "/name";
        const { provider } =
          connections.find((other) => other.name === connection) ?? preferred;
        const { form } = editableForm({ kind, provider, remoteId: name });
        const content = adopting ? { adopt } : { spec: form.initial(name) };
        const request = { name, kind, connection, ...content };
        const result = await api<Resource | Change>(
          "POST",
          apiPath(workspace, "resources"),
          request,
        );
        router.push(
          "journal" in result
            ? pagePath(workspace, "changes", result.id)
            : pagePath(workspace, "resources", name),
        );
      }}
    />
  );
}
