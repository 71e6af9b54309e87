import { Cable } from "lucide-react";
import Link from "next/link";
import { useState } from "react";
import { useEditor } from "@/components/editor/editor-context";
import { pagePath } from "@/components/paths";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Panel } from "@/components/ui/page";
import type { KeyList } from "@/lib/server/object-storage/list-keys";
import { AdoptBuckets } from "./adopt-buckets";
import { ClientSetup } from "./client-setup";
import { ConnectSteps } from "./connect-steps";
import { QueryState } from "./query-state";
import { useKeys } from "./service";

export default function ConnectPanel() {
  const keys = useKeys();
  if (!keys.data) return <QueryState query={keys} />;
  return (
    <div className="space-y-4">
      <Connections list={keys.data} />
      <Panel
        title="Client configuration"
        description="Put in a key of your own. When you create a key, these files come with it filled in."
      >
        <ClientSetup />
      </Panel>
    </div>
  );
}

function obstacleIn({ mayConnect, users }: KeyList): string | undefined {
  if (!mayConnect) return "Only an owner of this workspace may add one.";
  if (users.length === 0) return "Add a user first, and apply the change.";
  return undefined;
}

function Connections({ list }: { list: KeyList }) {
  const { workspace, canEdit } = useEditor();
  const [adding, setAdding] = useState(false);
  const [adopting, setAdopting] = useState<string>();
  const obstacle = obstacleIn(list);
  const connections = list.users.flatMap(({ username, keys }) =>
    keys.flatMap((key) => key.connections.map((name) => ({ name, username }))),
  );

  return (
    <Panel
      title="S3 connections"
      description="Through an S3 connection, this service's buckets get the CORS, lifecycle and policy forms."
      actions={
        <Button
          disabled={obstacle !== undefined}
          onClick={() => setAdding(true)}
        >
          <Cable /> Connect as S3
        </Button>
      }
    >
      {obstacle && <p className="text-sm text-muted">{obstacle}</p>}
      {connections.length > 0 && (
        <ul className="divide-y border-t text-sm">
          {connections.map(({ name, username }) => (
            <li
              key={name}
              className="flex items-center justify-between gap-3 py-3 last:pb-0"
            >
              <span className="min-w-0 wrap-anywhere">
                <Link
                  href={pagePath(workspace, "connections", name)}
                  className="link"
                >
                  {name}
                </Link>{" "}
                <span className="text-muted">as</span> <code>{username}</code>
              </span>
              {canEdit && (
                <Button onClick={() => setAdopting(name)}>Adopt buckets</Button>
              )}
            </li>
          ))}
        </ul>
      )}
      {adding && (
        <Dialog
          title="Connect as S3"
          description="Formwork creates a key for the user, and stores its secret encrypted. Nobody sees it."
          onClose={() => setAdding(false)}
        >
          <ConnectSteps
            users={list.users.map(({ username }) => ({ value: username }))}
          />
        </Dialog>
      )}
      {adopting && (
        <Dialog
          title={`Buckets on ${adopting}`}
          onClose={() => setAdopting(undefined)}
        >
          <AdoptBuckets connection={adopting} />
        </Dialog>
      )}
    </Panel>
  );
}
