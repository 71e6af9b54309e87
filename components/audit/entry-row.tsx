import { ChevronRight } from "lucide-react";
import Link from "next/link";
import type { Json } from "@/lib/patch/json";
import type { LoggedEntry } from "@/lib/server/audit/schemas";
import { pagePath } from "../paths";
import { Sentence } from "../ui/sentence";

const plain = (value: Json | undefined) =>
  typeof value === "string" ? value : JSON.stringify(value);

export function EntryRow({
  workspace,
  entry,
}: {
  workspace: string;
  entry: LoggedEntry;
}) {
  const { createdAt, actor, action, subject, summary } = entry;
  const { change, ...details } = entry.details;
  const filterBy = (key: string, value: string) => (
    <Link
      href={`?${new URLSearchParams({ [key]: value })}`}
      title={`Show all with this ${key}`}
      className="link"
    >
      {value}
    </Link>
  );

  return (
    <li>
      <details className="group">
        <summary className="flex list-none items-start gap-2 px-3 py-1.5 text-sm -outline-offset-2 hover:bg-sunken">
          <ChevronRight className="mt-0.5 text-muted group-open:rotate-90" />
          <span className="flex min-w-0 flex-1 gap-x-4 max-sm:flex-col">
            <span className="min-w-0 flex-1 wrap-anywhere">
              <span className="font-medium">{actor ?? "Formwork"}</span>{" "}
              <Sentence>{summary}</Sentence>
            </span>
            <time dateTime={createdAt} className="text-muted tabular-nums">
              {createdAt.slice(0, 10)} {createdAt.slice(11, 19)}
            </time>
          </span>
        </summary>
        <dl className="grid grid-cols-[auto_1fr] gap-x-6 gap-y-1 pt-1 pr-3 pb-3 pl-9 font-mono text-xs leading-5 [&_dd]:min-w-0 [&_dd]:wrap-anywhere [&_dt]:text-muted">
          <dt>action</dt>
          <dd>{filterBy("action", action)}</dd>
          <dt>actor</dt>
          <dd>{actor ? filterBy("actor", actor) : "Formwork"}</dd>
          <dt>subject</dt>
          <dd>{filterBy("subject", subject)}</dd>
          {Object.entries(details).map(([key, value]) => (
            <div key={key} className="contents">
              <dt>{key}</dt>
              <dd>{plain(value)}</dd>
            </div>
          ))}
          {typeof change === "string" && (
            <>
              <dt>change</dt>
              <dd>
                <Link
                  href={pagePath(workspace, "changes", change)}
                  className="link"
                >
                  Open change {change.slice(-7)}
                </Link>
              </dd>
            </>
          )}
        </dl>
      </details>
    </li>
  );
}
