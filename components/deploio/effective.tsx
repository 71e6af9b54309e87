import { useMemo } from "react";
import { effectiveConfig } from "@/forms/deploio/layers/effective";
import { titleOf } from "@/forms/deploio/layers/layer";
import { describeSetting, nameSetting } from "@/forms/deploio/layers/preset";
import { toPointer } from "@/lib/patch/path";
import type { Configuration } from "@/lib/server/deploio/configuration";
import type { Settled } from "../editor/use-settled";
import { Badge } from "../ui/badge";
import { Disclosure } from "../ui/disclosure";
import { Loading, Panel } from "../ui/page";
import { Sentence } from "../ui/sentence";
import { GitLayerPanel } from "./git-layer";
import { ReachPanel } from "./reach";
import { Provenance } from "./setting-note";
import { Table } from "./table";
import { useInheritance } from "./use-inheritance";

/** What the draft's `config` comes to, and the layers around it. */
export default function Effective(settled: Settled) {
  const { data, error } = useInheritance();
  if (!data) return !error && <Loading>Reading the other layers…</Loading>;
  return (
    <div className="space-y-4">
      {data.heirs && <ReachPanel inheritance={data} {...settled} />}
      <EffectivePanel inheritance={data} spec={settled.spec} />
      {data.layer === "application" && <GitLayerPanel />}
    </div>
  );
}

function EffectivePanel({
  inheritance,
  spec,
}: Pick<Settled, "spec"> & { inheritance: Configuration }) {
  const { entries } = useMemo(
    () => effectiveConfig(inheritance, spec.config),
    [inheritance, spec.config],
  );
  return (
    <Panel
      title="Effective configuration"
      description={
        inheritance.heirs
          ? "What applications inherit, with your draft."
          : "What the application runs with, once your draft is applied."
      }
    >
      <Table
        columns={["Setting", "Value", "From"]}
        rows={entries.map((trace) => ({
          key: toPointer(trace.path),
          cells: [
            <Sentence key="name">{nameSetting(trace.path)}</Sentence>,
            <div key="value" className="line-clamp-4">
              <Sentence>{describeSetting(trace.value, trace.path)}</Sentence>
            </div>,
            <div key="origin" className="flex flex-wrap items-center gap-x-2">
              <Provenance inheritance={inheritance} trace={trace} />
            </div>,
          ],
        }))}
      />
      <Disclosure title="The layers below, strongest first">
        <ul className="space-y-1.5 text-sm text-muted">
          {inheritance.below.toReversed().map(({ id, note }) => (
            <li key={id}>
              <Badge>{titleOf(id)}</Badge> <Sentence>{note}</Sentence>
            </li>
          ))}
        </ul>
      </Disclosure>
    </Panel>
  );
}
