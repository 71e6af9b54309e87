import { Download, ScrollText } from "lucide-react";
import type { ReactNode } from "react";
import type { LoggedEntry } from "@/lib/server/audit/schemas";
import { Button } from "../ui/button";
import { Notice } from "../ui/notice";
import { EmptyState, NextPage, Page } from "../ui/page";
import { EntryRow } from "./entry-row";
import { Filters, type FiltersProps } from "./filters";

interface Props extends FiltersProps {
  workspace: string;
  title: string;
  description: ReactNode;
  /** Where the log is, under /api/v1. */
  path: string;
  /** A page of entries, or what is wrong with the filters. */
  result: { items: LoggedEntry[]; next: string | null } | { fault: string };
}

export function AuditLog(props: Props) {
  const { workspace, title, description, path, filter, groups, result } = props;
  if ("fault" in result) {
    return (
      <Page {...{ title, description }}>
        <Filters {...{ filter, groups }} />
        <Notice tone="error">{result.fault}</Notice>
      </Page>
    );
  }

  return (
    <Page
      {...{ title, description }}
      actions={<Exports {...{ path, filter }} />}
    >
      <Filters {...{ filter, groups }} />
      {result.items.length > 0 ? (
        <ul aria-label="Entries" className="card divide-y overflow-hidden">
          {result.items.map((entry) => (
            <EntryRow key={entry.id} {...{ workspace, entry }} />
          ))}
        </ul>
      ) : (
        <EmptyState icon={ScrollText} title="No entries match">
          Widen the dates, or clear a filter. An actor or a subject has to be
          typed in full.
        </EmptyState>
      )}
      <NextPage next={result.next} query={filter} />
    </Page>
  );
}

/** The browser saves the answer as it arrives, however long it is. */
function Exports({ path, filter }: Pick<Props, "path" | "filter">) {
  return (
    <form action={`/api/v1${path}/export`} className="flex gap-2">
      {Object.entries(filter).map(([name, value]) => (
        <input key={name} type="hidden" name={name} value={value} />
      ))}
      {["csv", "json"].map((format) => (
        <Button key={format} type="submit" name="format" value={format}>
          <Download /> Export {format.toUpperCase()}
        </Button>
      ))}
    </form>
  );
}
