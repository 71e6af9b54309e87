"use client";

import { useRouter } from "next/navigation";
import { useMemo, useState } from "react";
import {
  allConnectionForms,
  BUILT_IN,
  connectionFormFor,
  providerOption,
} from "@/forms/connections";
import { additionForm } from "@/forms/connections/dialogue";
import type { JsonObject } from "@/lib/patch/json";
import { applyMergePatch } from "@/lib/patch/merge-patch";
import { initialValue } from "@/lib/schema/field";
import type { Workspace } from "@/lib/server/workspaces/access";
import { api } from "../api";
import { SchemaForm } from "../form/schema-form";
import { RadioCards } from "../form/widgets/radio-cards";
import { apiPath, pagePath } from "../paths";
import { useConnectionTest } from "./use-connection-test";

export function NewConnection({ workspace }: { workspace: Workspace }) {
  const options = allConnectionForms()
    .map(providerOption)
    .filter(({ value }) => value !== BUILT_IN);
  const preferred =
    options.find(({ value }) => value === workspace.provider) ?? options[0];
  const [provider, setProvider] = useState(preferred?.value ?? BUILT_IN);
  return (
    <div className="space-y-5">
      <fieldset>
        <legend className="mb-1 text-sm font-medium">Provider</legend>
        <RadioCards options={options} value={provider} onChange={setProvider} />
      </fieldset>
      <ProviderForm key={provider} workspace={workspace} provider={provider} />
    </div>
  );
}

function ProviderForm({
  workspace,
  provider,
}: {
  workspace: Workspace;
  provider: string;
}) {
  const router = useRouter();
  const form = useMemo(
    () => additionForm(connectionFormFor(provider)),
    [provider],
  );
  const test = useConnectionTest(
    apiPath(workspace.name, "connection-test"),
    ({ settings }: JsonObject) => ({
      provider,
      settings,
    }),
  );
  const asksForRegion = "region" in connectionFormFor(provider).settings.fields;
  const region =
    asksForRegion && provider === workspace.provider ? workspace.region : null;
  const initial = applyMergePatch(
    initialValue(form.root),
    region ? { settings: { region } } : {},
  );

  return (
    <SchemaForm
      form={form}
      initial={initial}
      remember={`connect:${workspace.name}:${provider}`}
      submitLabel="Save connection"
      actions={test.button}
      onSubmit={async (connection) => {
        await api("POST", apiPath(workspace.name, "connections"), {
          ...connection,
          provider,
        });
        router.push(
          `${pagePath(workspace.name, "new")}?connection=${connection.name}`,
        );
      }}
    >
      {test.result}
    </SchemaForm>
  );
}
