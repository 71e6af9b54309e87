import { useMemo } from "react";
import {
  reachOfChange,
  type ConfigReach,
} from "@/forms/deploio/layers/effective";
import { nameSetting } from "@/forms/deploio/layers/preset";
import { groupBy } from "@/lib/patch/group-by";
import { toPointer } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import { count, listed } from "@/lib/schema/messages";
import type { Configuration } from "@/lib/server/deploio/configuration";
import type { Settled } from "../editor/use-settled";
import { Panel } from "../ui/page";
import { Sentence } from "../ui/sentence";
import { Table } from "./table";

const OVERRIDDEN_IN = new Map([
  ["project", "the project"],
  ["git", "`.deploio.yaml`"],
  ["application", "the application"],
]);

function describeMisses(misses: ConfigReach["misses"]): string {
  if (misses.length === 0) return "Misses none";
  const groups = [...groupBy(misses, ({ by }) => by)].map(([by, group]) => {
    const names = listed(group.map(({ application }) => literal(application)));
    return `${names} (set in ${OVERRIDDEN_IN.get(by) ?? by})`;
  });
  return `Misses ${groups.join("; ")}`;
}

/** Which applications each pending edit to a project configuration reaches. */
export function ReachPanel({
  inheritance,
  base,
  spec,
}: Settled & { inheritance: Configuration }) {
  const edits = useMemo(
    () => reachOfChange(inheritance, base.config, spec.config),
    [inheritance, base.config, spec.config],
  );
  const { applications, note } = inheritance.heirs ?? {};

  return (
    <Panel
      title="Applications that a change reaches"
      description="An application's .deploio.yaml counts only if a copy is uploaded to it."
    >
      {edits.length > 0 ? (
        <Table
          columns={["Pending change", "Gets the new value", "Overrides it"]}
          rows={edits.map(({ path, reaches, misses }) => ({
            key: toPointer(path),
            cells: [
              nameSetting(path),
              `Reaches ${listed(reaches.map(literal)) || "none"}`,
              describeMisses(misses),
            ].map((text, index) => <Sentence key={index}>{text}</Sentence>),
          }))}
        />
      ) : (
        applications && (
          <p className="text-sm text-muted">
            {applications.length === 0
              ? "No application here inherits from this configuration."
              : `Edit a setting to see what it does to the ${count(applications.length, "application")} here.`}
          </p>
        )
      )}
      {note && (
        <p className="text-sm text-muted">
          <Sentence>{note}</Sentence>
        </p>
      )}
    </Panel>
  );
}
