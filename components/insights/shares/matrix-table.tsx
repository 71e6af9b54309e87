import { CornerDownRight } from "lucide-react";
import {
  cellOf,
  clientLabel,
  type Client,
} from "@/forms/file-storage/access/matrix";
import { lineage, type ShareNode } from "@/forms/file-storage/access/tree";
import { EntryLink } from "./entry-link";
import { PermissionBadge } from "./permission-badge";

const MAX_INDENT = 4;

export function MatrixTable(props: { shares: ShareNode[]; clients: Client[] }) {
  const { shares, clients } = props;
  return (
    <div
      role="group"
      aria-label="Access by share and client"
      tabIndex={0}
      className="card relative overflow-x-auto"
    >
      <table className="w-full text-left text-sm [&_:is(td,th)]:px-2.5 [&_:is(td,th)]:py-2 [&_:is(td,th)]:align-top">
        <thead>
          <tr>
            <th scope="col" className="sticky left-0 bg-surface font-medium">
              Share
            </th>
            {clients.map((client) => (
              <th key={client.block} scope="col" className="font-normal">
                <div className="font-mono text-xs leading-5 font-medium whitespace-nowrap">
                  {clientLabel(client)}
                </div>
                <div className="max-w-28 truncate text-xs text-muted">
                  {client.name}
                </div>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shares.map((share) => (
            <tr key={share.directory} className="border-t">
              <ShareHeading share={share} />
              {clients.map((client) => (
                <Cell key={client.block} share={share} client={client} />
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function ShareHeading({ share }: { share: ShareNode }) {
  const depth = Math.min(lineage(share.parent).length, MAX_INDENT);
  return (
    <th scope="row" className="sticky left-0 bg-surface font-normal">
      <div className="flex w-max max-w-36 gap-1 md:max-w-64">
        {Array.from({ length: depth }, (_, level) =>
          level < depth - 1 ? (
            <span key={level} className="w-2 shrink-0" />
          ) : (
            <CornerDownRight
              key={level}
              className="mt-0.5 size-3.5 text-muted"
            />
          ),
        )}
        <div>
          <div className="font-mono text-xs leading-5 font-medium wrap-anywhere">
            {share.directory}
          </div>
          {share.grants.length === 0 && (
            <div className="text-xs text-muted">Not exported</div>
          )}
        </div>
      </div>
    </th>
  );
}

function Cell({ share, client }: { share: ShareNode; client: Client }) {
  const { granting, some } = cellOf(share, client);
  return (
    <td className="text-xs text-muted">
      {granting && (
        <div className="flex max-w-36 flex-col items-start">
          <PermissionBadge permission={granting.grant.permission} />
          <EntryLink granting={granting}>
            {granting.node !== share && ` on ${granting.node.directory}`}
          </EntryLink>
        </div>
      )}
      {some && (
        <div className="leading-5 whitespace-nowrap">
          Some can {some === "rw" ? "write" : "read"}
        </div>
      )}
      {!granting && !some && (
        <>
          <span aria-hidden>–</span>
          <span className="sr-only">No access</span>
        </>
      )}
    </td>
  );
}
