import { useId, useMemo, useState } from "react";
import type { Settled } from "@/components/editor/use-settled";
import { Notice } from "@/components/ui/notice";
import { findClients, findShares } from "@/forms/file-storage/access/matrix";
import { isStopped, shareTree } from "@/forms/file-storage/access/tree";
import { MatrixTable } from "./matrix-table";
import { Pager, usePage } from "./pager";

const SHARES_IN_A_PAGE = 10;
const CLIENTS_IN_A_PAGE = 8;

export default function AccessMatrix({ spec }: Settled) {
  const title = useId();
  const [shareSearch, setShareSearch] = useState("");
  const [clientSearch, setClientSearch] = useState("");
  const tree = shareTree(spec);

  const found = useMemo(
    () => findShares(tree, { share: shareSearch, client: clientSearch }),
    [tree, shareSearch, clientSearch],
  );
  const search = `${shareSearch}\n${clientSearch}`;
  const shares = usePage(found, SHARES_IN_A_PAGE, search);
  const clients = usePage(
    findClients(shares.shown, clientSearch),
    CLIENTS_IN_A_PAGE,
    `${search}\n${shares.start}`,
  );
  if (tree.size === 0) return null;

  return (
    <section aria-labelledby={title} className="space-y-3">
      <div className="flex flex-wrap items-end justify-between gap-2">
        <div>
          <h3 id={title} className="font-medium">
            Who can do what
          </h3>
          <p className="text-sm text-muted">
            The most permissive entry counts, on a share or any around it.
          </p>
        </div>
        <div className="flex gap-2">
          <Search label="Filter by share" onChange={setShareSearch} />
          <Search label="Filter by client" onChange={setClientSearch} />
        </div>
      </div>
      {isStopped(spec) && (
        <Notice tone="neutral">
          The service is stopped, so no client has this access until it starts.
        </Notice>
      )}
      {found.length === 0 ? (
        <p role="status" className="card p-4 text-sm text-muted">
          {clientSearch.trim()
            ? "No such client can reach these shares."
            : "No share matches."}
        </p>
      ) : (
        <MatrixTable shares={shares.shown} clients={clients.shown} />
      )}
      <div className="flex flex-wrap justify-between gap-x-4">
        <Pager noun="shares" page={shares} />
        {found.length > 0 && <Pager noun="clients" page={clients} />}
      </div>
    </section>
  );
}

function Search(props: { label: string; onChange(text: string): void }) {
  return (
    <input
      type="search"
      aria-label={props.label}
      placeholder={props.label}
      spellCheck={false}
      className="control max-w-40"
      onChange={(event) => props.onChange(event.target.value)}
    />
  );
}
