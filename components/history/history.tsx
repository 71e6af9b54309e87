import { Undo2 } from "lucide-react";
import Link from "next/link";
import { count } from "@/lib/schema/messages";
import type { HistoryEntry } from "@/lib/server/resources/history";
import { pagePath } from "../paths";
import { Differences } from "../review/differences";
import { Badge } from "../ui/badge";
import { ButtonLink } from "../ui/button";
import { Disclosure } from "../ui/disclosure";
import { Time } from "../ui/time";

export function History({
  workspace,
  resource,
  entries,
  canEdit,
}: {
  workspace: string;
  resource: { name: string; revision: number };
  entries: HistoryEntry[];
  canEdit: boolean;
}) {
  const review = pagePath(workspace, "resources", resource.name, "review");
  return (
    <ol aria-label="Revisions" className="space-y-3">
      {entries.map(
        ({
          revision,
          authors,
          note,
          createdAt,
          change,
          differences,
          outside,
        }) => (
          <li key={revision} className="card space-y-3 p-4">
            <div className="flex items-start gap-3">
              <div className="min-w-0 flex-1 wrap-anywhere">
                <h2 className="font-semibold">
                  Revision {revision}
                  {note && <span className="font-normal"> · {note}</span>}
                </h2>
                <p className="text-sm text-muted">
                  {authors.join(", ")} · <Time value={createdAt} /> ·{" "}
                  <Link
                    href={pagePath(workspace, "changes", change)}
                    prefetch={false}
                    className="underline decoration-edge underline-offset-2"
                  >
                    the change
                  </Link>
                </p>
              </div>
              {revision === resource.revision ? (
                <Badge tone="good">Current</Badge>
              ) : (
                canEdit && (
                  <ButtonLink
                    href={`${review}?restore=${revision}`}
                    prefetch={false}
                    aria-label={`Restore revision ${revision}`}
                  >
                    <Undo2 /> Restore
                  </ButtonLink>
                )
              )}
            </div>
            {differences.length > 0 && (
              <Differences differences={differences} limit={5} />
            )}
            {outside.length > 0 && (
              <Disclosure
                title={`Also holds ${count(outside.length, "edit")} made outside Formwork`}
              >
                <Differences differences={outside} />
              </Disclosure>
            )}
          </li>
        ),
      )}
    </ol>
  );
}
