import { isError } from "@/lib/schema/issue";
import { listed } from "@/lib/schema/messages";
import type { Installation } from "@/lib/server/extensions/schemas";
import { Badge } from "../ui/badge";
import { Notice } from "../ui/notice";
import { Effects } from "./effects";
import { ProblemLine } from "./problem-line";
import { shadowing, TYPES } from "./wording";

const ACTIONS = {
  add: <Badge tone="good">Add</Badge>,
  replace: <Badge tone="warning">Replace</Badge>,
  unchanged: <Badge>Unchanged</Badge>,
};

/** What saving, copying or importing would do. */
export function InstallationSummary({ valid, items, breaks }: Installation) {
  return (
    <>
      <ul aria-label="What happens" className="card divide-y">
        {items.map((item) => (
          <li key={`${item.type}/${item.name}`} className="px-3 py-2">
            <div className="flex items-center justify-between gap-2">
              <span className="min-w-0 wrap-anywhere">
                <span className="text-muted">{TYPES[item.type].one}</span>{" "}
                <span className="font-medium">{item.name}</span>
              </span>
              {item.problems.some(isError) ? (
                <Badge tone="error">Broken</Badge>
              ) : (
                ACTIONS[item.action]
              )}
            </div>
            <p className="text-muted">{shadowing(item.shadows)}</p>
            {item.problems.slice(0, 3).map((problem, index) => (
              <ProblemLine key={index} problem={problem} />
            ))}
            <Effects {...item} />
          </li>
        ))}
      </ul>
      {!valid && (
        <Notice tone="error">Nothing is added while one is broken.</Notice>
      )}
      {breaks.length > 0 && (
        <Notice tone="warning" title="Other blueprints will stop working">
          This does not fit {listed(breaks)}.
        </Notice>
      )}
    </>
  );
}
