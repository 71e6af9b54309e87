"use client";

import { useQueryClient } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { useMemo, useRef, useState } from "react";
import { firstSettingsForm } from "@/forms/account/first-settings";
import { discoveryPath, newResourceForm } from "@/forms/account/new-resource";
import { connectionFormFor, supportFor } from "@/forms/connections";
import {
  offersFor,
  withPrefills,
  type WorkspaceDefaults,
} from "@/forms/defaults/prefill";
import { editableForm } from "@/forms/resource-form";
import type { JsonObject } from "@/lib/patch/json";
import type { Option } from "@/lib/schema/field";
import type { Change } from "@/lib/server/changes/schemas";
import type { Connection } from "@/lib/server/connections/connections";
import type { Kind } from "@/lib/server/forms/kinds";
import type { Resource } from "@/lib/server/resources/resources";
import { api } from "../api";
import { loadFormMaker } from "../editor/load-form";
import { SchemaForm } from "../form/schema-form";
import { optionsQuery } from "../form/widgets/options-query";
import { apiPath, pagePath } from "../paths";
import { FirstSettings, type Creation } from "./first-settings";
import { FromFile, type Upload } from "./from-file";

/** `shop/values.yaml` is no name, but `shop-values` is. */
function nameOfFile(path: string): string {
  const stem = path.replace(/\.\w+$/, "").replace(/[^\w.-]+/g, "-");
  return stem.slice(-63).replace(/^[\W_]+/, "");
}

export function NewResource({
  workspace,
  connections,
  kinds,
  preferred,
  preferredKind,
  defaults,
}: {
  workspace: string;
  connections: Connection[];
  kinds: Kind[];
  preferred: Connection;
  preferredKind?: string;
  defaults: WorkspaceDefaults;
}) {
  const router = useRouter();
  const queries = useQueryClient();
  const form = useMemo(
    () => newResourceForm(connections, kinds),
    [connections, kinds],
  );
  const nameField = useRef("/name");
  const [creation, setCreation] = useState<Creation>();
  const [upload, setUpload] = useState<Upload>();
  const { live } = connectionFormFor(preferred.provider);
  const apiBase = apiPath(workspace);

  async function add(request: JsonObject & { name: string }) {
    const path = apiPath(workspace, "resources");
    const result = await api<Resource | Change>("POST", path, request);
    router.push(
      "journal" in result
        ? pagePath(workspace, "changes", result.id)
        : pagePath(workspace, "resources", request.name),
    );
  }

  async function fetchForm(kind: string) {
    const isCustom = kinds.some((other) => other.kind === kind && other.custom);
    if (!isCustom) return (await loadFormMaker(kind))("");
    const path = apiPath(workspace, "forms", kind, "definition");
    const definition = JSON.stringify(await api("GET", path));
    return (await loadFormMaker(undefined))(definition);
  }

  /** An ID that the provider made up would be a poor name. */
  function nameAtProvider(source: string, id: string) {
    const { queryKey } = optionsQuery(apiBase, source);
    const options = queries.getQueryData<Option[]>(queryKey);
    return options?.find(({ value }) => value === id)?.label ?? id;
  }

  return (
    <>
      <div hidden={creation !== undefined || upload !== undefined}>
        <SchemaForm
          form={form}
          initial={{
            connection: preferred.name,
            kind:
              preferredKind ??
              kinds.find((kind) => supportFor(preferred.provider, kind))?.kind,
            origin: live ? "adopt" : "create",
          }}
          apiBase={apiBase}
          mapPointer={(pointer) =>
            pointer === "/name" ? nameField.current : pointer
          }
          submitLabel="Add resource"
          onSubmit={async ({ connection, kind, origin, adopt, ...names }) => {
            nameField.current = origin === "adopt" ? "/alias" : "/name";
            const { provider } =
              connections.find((c) => c.name === connection) ?? preferred;
            const { idsArePaths = false } = connectionFormFor(provider);
            if (origin === "adopt") {
              const source = discoveryPath(connection, kind);
              const name =
                names.alias ??
                (idsArePaths
                  ? nameOfFile(adopt)
                  : nameAtProvider(source, adopt));
              return add({ name, kind, connection, adopt });
            }

            const { name } = names;
            if (names.fromFile) {
              return setUpload({
                name,
                asksForPath: idsArePaths,
                create: (file) => add({ name, kind, connection, file }),
              });
            }

            const where = { provider, connection, remoteId: name };
            const editable = editableForm(await fetchForm(kind), where);
            const offers = offersFor(editable, defaults);
            const blank = editable.form.initial(name);
            const prefills = offers?.("workspace").prefills ?? [];
            const initial = withPrefills(blank, prefills);
            const create = (spec: JsonObject) =>
              add({ name, kind, connection, spec });
            const form = firstSettingsForm(editable, blank);
            // Defaults may widen access, so they are always shown first.
            if (!form && !offers) return create(blank);
            setCreation({ name, editable, form, offers, initial, create });
          }}
        />
      </div>
      {upload && <FromFile {...upload} onBack={() => setUpload(undefined)} />}
      {creation && (
        <FirstSettings
          {...creation}
          apiBase={apiBase}
          onBack={() => setCreation(undefined)}
        />
      )}
    </>
  );
}
