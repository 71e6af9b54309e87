import { useState } from "react";
import { api } from "@/components/api";
import { useEditor } from "@/components/editor/editor-context";
import { SchemaForm } from "@/components/form/schema-form";
import { Notice } from "@/components/ui/notice";
import { Sentence } from "@/components/ui/sentence";
import { serviceConnectionForm } from "@/forms/account/service-connection";
import type { KeyPair } from "@/lib/providers/access-keys";
import { literal } from "@/lib/schema/describe";
import type { Option } from "@/lib/schema/field";
import type { Connection } from "@/lib/server/connections/connections";
import { AdoptBuckets } from "./adopt-buckets";
import { QueryState } from "./query-state";
import {
  endpointOption,
  useEndpoints,
  useRefreshKeys,
  useServicePath,
} from "./service";

/** Adds an S3 connection, and then offers its buckets. */
export function ConnectSteps({
  users,
  pair,
}: {
  users: Option[];
  /** Without it, the server creates a key and keeps its secret. */
  pair?: KeyPair;
}) {
  const { resource } = useEditor();
  const path = useServicePath()("s3-connection");
  const endpoints = useEndpoints();
  const refresh = useRefreshKeys();
  const [added, setAdded] = useState<Connection>();

  if (added) {
    return (
      <div className="space-y-4">
        <Notice tone="good" role="status">
          <Sentence>{`Added the connection ${literal(added.name)}.`}</Sentence>
        </Notice>
        <AdoptBuckets connection={added.name} />
      </div>
    );
  }
  if (!endpoints.data) return <QueryState query={endpoints} />;
  return (
    <SchemaForm
      form={serviceConnectionForm(users, endpoints.data.map(endpointOption))}
      initial={{
        name: `${resource.name.slice(0, 60)}-s3`,
        user: users.length === 1 ? users[0]?.value : undefined,
        endpoint: endpoints.data[0]?.url,
      }}
      mapPointer={(pointer) => pointer.replace(/^\/settings/, "")}
      submitLabel="Add connection"
      onSubmit={(request) =>
        api<Connection>("POST", path, { ...request, key: pair })
          .then(setAdded)
          .finally(() => void refresh())
      }
    />
  );
}
