import type { Plan } from "@/lib/server/changes/schemas";
import { Badge } from "../ui/badge";
import { Sentence } from "../ui/sentence";

export function PlanSteps({ steps }: Pick<Plan, "steps">) {
  return (
    <ol className="space-y-1.5 text-sm empty:hidden">
      {steps.map(({ title, destroys, widens, irreversible }, index) => (
        <li key={index} className="flex gap-2.5">
          <span className="grid size-5 shrink-0 place-items-center rounded-full bg-sunken text-xs">
            {index + 1}
          </span>
          <div className="flex flex-wrap items-center gap-x-2 gap-y-1">
            <span>
              <Sentence>{title}</Sentence>
            </span>
            {destroys && <Badge tone="loss">Destroys data</Badge>}
            {widens && <Badge tone="warning">Widens access</Badge>}
            {irreversible && <Badge>Cannot be undone</Badge>}
          </div>
        </li>
      ))}
    </ol>
  );
}
