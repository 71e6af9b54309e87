import { useQuery } from "@tanstack/react-query";
import { RefreshCw } from "lucide-react";
import { api, problemOf } from "@/components/api";
import { useEditor } from "@/components/editor/editor-context";
import { apiPath } from "@/components/paths";
import { Button } from "@/components/ui/button";
import { Notice, ProblemNotice } from "@/components/ui/notice";
import { Loading, Panel } from "@/components/ui/page";
import { Sentence } from "@/components/ui/sentence";
import type { Observation } from "@/lib/providers/observation";
import { Cell } from "./cell";
import { StatusTable } from "./status-table";

const WHILE_WORKING = 3_000;
const OTHERWISE = 30_000;

function isWorking({ state, facts, tables }: Observation): boolean {
  const cells = [
    state,
    ...facts.map((fact) => fact.value),
    ...tables.flatMap((table) => table.rows.flat()),
  ];
  return cells.some(
    (cell) =>
      typeof cell === "object" && "phase" in cell && cell.phase === "working",
  );
}

export default function StatusPanel() {
  const { workspace, resource } = useEditor();
  const path = apiPath(workspace, "resources", resource.name, "observation");
  const { data, error, refetch, isFetching } = useQuery({
    queryKey: [path, resource.revision],
    queryFn: () => api<Observation>("GET", path),
    refetchInterval: ({ state }) =>
      state.data && isWorking(state.data) ? WHILE_WORKING : OTHERWISE,
    staleTime: 0,
  });
  if (!data && !error) return <Loading>Asking the provider…</Loading>;

  return (
    <div className="space-y-4">
      <Panel
        title="Status"
        description="What the provider reports now. Your draft plays no part."
        actions={
          <Button busy={isFetching && !data} onClick={() => refetch()}>
            <RefreshCw /> Refresh
          </Button>
        }
      >
        {error && <ProblemNotice problem={problemOf(error)} />}
        {data && <Summary {...data} />}
      </Panel>
      {data?.tables.map((table) => (
        <StatusTable key={table.id} table={table} />
      ))}
    </div>
  );
}

function Summary({ state, messages, facts }: Observation) {
  return (
    <>
      <dl className="grid gap-x-6 text-sm sm:grid-cols-[auto_minmax(0,1fr)] sm:gap-y-2 [&_dd]:max-sm:mb-2">
        <dt className="text-muted">State</dt>
        <dd aria-live="polite">
          <Cell value={state} />
        </dd>
        {facts.map(({ label, value }, index) => (
          <div key={index} className="contents">
            <dt className="text-muted">{label}</dt>
            <dd>
              <Cell value={value} />
            </dd>
          </div>
        ))}
      </dl>
      {messages.map((message, index) => (
        <Notice
          key={index}
          tone={state.phase === "failing" ? "error" : "neutral"}
        >
          <Sentence>{message}</Sentence>
        </Notice>
      ))}
    </>
  );
}
