"use client";

import { useRouter } from "next/navigation";
import { useMemo, useState } from "react";
import { toast } from "sonner";
import { BUILT_IN, connectionFormFor } from "@/forms/connections";
import { editingForm, rotationForm } from "@/forms/connections/dialogue";
import { objectFrom, type JsonObject } from "@/lib/patch/json";
import { createMergePatch } from "@/lib/patch/merge-patch";
import type { Connection } from "@/lib/server/connections/connections";
import { api } from "../api";
import { SchemaForm } from "../form/schema-form";
import { apiPath, pagePath } from "../paths";
import { Button } from "../ui/button";
import { ConfirmButton } from "../ui/confirm-button";
import { Dialog } from "../ui/dialog";
import { Notice } from "../ui/notice";
import { Panel } from "../ui/page";
import { Sentence } from "../ui/sentence";
import { Time } from "../ui/time";
import { useConnectionTest } from "./use-connection-test";

interface Props {
  workspace: string;
  connection: Connection;
  /** Whether the user is an owner. */
  manages: boolean;
}

const withinSettings = (pointer: string) => pointer.replace(/^\/settings/, "");

export function ConnectionSettings(props: Props) {
  const { workspace, connection, manages } = props;
  const router = useRouter();
  if (connection.name === BUILT_IN) return null;

  const { unavailable } = connectionFormFor(connection.provider);
  const settings = unavailable ? (
    <Notice tone="warning" title="This connection cannot be used">
      <Sentence>{unavailable}</Sentence>
    </Notice>
  ) : (
    <Panel title="Settings">
      <SettingsForm key={JSON.stringify(connection)} {...props} />
    </Panel>
  );
  if (!manages) return settings;

  return (
    <>
      {settings}
      {!unavailable && connection.secrets.length > 0 && <Rotation {...props} />}
      <Panel
        title="Remove this connection"
        description="Only once no resource uses it. Nothing at the provider is touched."
        actions={
          <ConfirmButton
            question={`Remove "${connection.name}"?`}
            consequence="Formwork forgets its settings and secrets."
            verb="Remove connection"
            onConfirm={async () => {
              await api(
                "DELETE",
                apiPath(workspace, "connections", connection.name),
              );
              router.push(pagePath(workspace, "connections"));
            }}
          >
            Remove
          </ConfirmButton>
        }
      />
    </>
  );
}

function SettingsForm({ workspace, connection, manages }: Props) {
  const router = useRouter();
  const { name, provider, secrets } = connection;
  const path = apiPath(workspace, "connections", name);
  const form = useMemo(
    () => editingForm(connectionFormFor(provider), secrets),
    [provider, secrets],
  );
  function toPatch(settings: JsonObject) {
    // A secret whose field is hidden belongs to another kind of credential.
    const dropped = secrets
      .filter((key) => form.root.fields[key]?.when?.(settings) === false)
      .map((key): [string, null] => [key, null]);
    const patch = createMergePatch(connection.settings, settings);
    return { settings: { ...patch, ...objectFrom(dropped) } };
  }
  const test = useConnectionTest(`${path}/test`, toPatch);

  return (
    <SchemaForm
      form={form}
      initial={connection.settings}
      mapPointer={withinSettings}
      locked={manages ? undefined : "Only an owner may change a connection."}
      submitLabel="Save"
      actions={test.button}
      onSubmit={async (settings) => {
        await api("PATCH", path, toPatch(settings));
        toast("Connection saved");
        router.refresh();
      }}
    >
      {test.result}
    </SchemaForm>
  );
}

function Rotation({ workspace, connection }: Props) {
  const router = useRouter();
  const [open, setOpen] = useState(false);
  const provider = connectionFormFor(connection.provider);
  const form = useMemo(() => rotationForm(provider), [provider]);

  async function rotate(given: JsonObject) {
    // What is left empty goes too: an old session token would spoil a new key.
    const settings = objectFrom(
      provider.credentials.map((key) => [key, given[key] ?? null]),
    );
    const path = apiPath(workspace, "connections", connection.name);
    await api("PATCH", `${path}?verify=true`, { settings });
    toast("Rotated. You can now revoke the old key at the provider.");
    setOpen(false);
    router.refresh();
  }

  return (
    <Panel
      title="Credentials"
      description={
        <>
          Last changed <Time value={connection.secretsChangedAt} />.
        </>
      }
      actions={<Button onClick={() => setOpen(true)}>Rotate</Button>}
    >
      {open && (
        <Dialog
          title="Rotate credentials"
          description="Create a new key at the provider first. Formwork switches to it only if it works."
          onClose={() => setOpen(false)}
        >
          <SchemaForm
            form={form}
            mapPointer={withinSettings}
            submitLabel="Test and switch"
            onSubmit={rotate}
          />
        </Dialog>
      )}
    </Panel>
  );
}
