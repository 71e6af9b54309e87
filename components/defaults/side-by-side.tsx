import { use } from "react";
import {
  ENVIRONMENTS,
  layersOf,
  resolveDefaults,
} from "@/forms/defaults/layers";
import { compareEnvironments } from "@/lib/layers/compare";
import { formatKey } from "@/lib/layers/keys";
import { reachOf, type Reach } from "@/lib/layers/reach";
import { DEEP_TABLES } from "@/lib/layers/rules";
import { equal, type JsonObject } from "@/lib/patch/json";
import { getAt } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import { listed } from "@/lib/schema/messages";
import { useSettled } from "../editor/use-settled";
import { Comparison } from "../layers/comparison";
import { Sentence } from "../ui/sentence";
import { SourcesContext, WORDING } from "./default-note";

const COMPARED = ENVIRONMENTS.filter((name) => name !== "workspace");

function describeReach({ path, reaches, hidden }: Reach): string {
  const missed = listed(hidden.map(({ environment }) => environment));
  return (
    `${literal(formatKey(path))} reaches ${listed(reaches) || "no environment"}.` +
    (missed && ` It is overridden in ${missed}.`)
  );
}

/** The environments' resolved values, and which of them the unsaved edits reach. */
export function SideBySide({ saved }: { saved: JsonObject }) {
  const sources = use(SourcesContext);
  const { spec } = useSettled();

  const results = COMPARED.map((name) => {
    const { merged, values } = resolveDefaults(spec, name, sources);
    const entries = merged.entries
      .filter(({ value }) => !equal(value, {}))
      .map((trace) => ({ ...trace, value: getAt(values, trace.path) }));
    return [name, { ...merged, entries }] as const;
  });
  const rows = compareEnvironments(Object.fromEntries(results));

  const stacks = (document: JsonObject) =>
    Object.fromEntries(
      COMPARED.map((name) => [name, layersOf(document, name, sources)]),
    );
  const edits = reachOf(stacks(saved), stacks(spec), DEEP_TABLES).filter(
    ({ layer, before, after }) =>
      layer === "workspace" && !equal(before ?? after, {}),
  );

  return (
    <>
      {rows.length > 0 && (
        <div className="space-y-2 border-t pt-4">
          <h3 className="text-sm font-semibold">Environments side by side</h3>
          <Comparison environments={COMPARED} rows={rows} {...WORDING} />
        </div>
      )}
      {edits.length > 0 && (
        <div className="space-y-2 border-t pt-4">
          <h3 className="text-sm font-semibold">
            Unsaved changes to the workspace layer
          </h3>
          <ul className="space-y-1 text-sm">
            {edits.map(describeReach).map((sentence) => (
              <li key={sentence}>
                <Sentence>{sentence}</Sentence>
              </li>
            ))}
          </ul>
        </div>
      )}
    </>
  );
}
