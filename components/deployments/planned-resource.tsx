import Link from "next/link";
import { count } from "@/lib/schema/messages";
import type { Plan } from "@/lib/server/changes/schemas";
import type { PlannedResource } from "@/lib/server/deployments/schemas";
import { pagePath } from "../paths";
import { Consequences } from "../review/consequences";
import { Differences } from "../review/differences";
import { PlanWarnings } from "../review/plan-details";
import { PlanSteps } from "../review/plan-steps";
import { TextDiff } from "../review/text-diff";
import { Badge } from "../ui/badge";
import { CodeBlock } from "../ui/code-block";
import { Disclosure } from "../ui/disclosure";
import { masked } from "./masked";

const ACTIONS = {
  create: <Badge tone="good">Create</Badge>,
  update: <Badge tone="accent">Change</Badge>,
  delete: <Badge tone="loss">Delete</Badge>,
  none: <Badge>No change</Badge>,
};

export function PlannedResourceItem({
  workspace,
  resource: { name, kind, connection, action, spec, plan, problems },
}: {
  workspace: string;
  resource: PlannedResource;
}) {
  return (
    <li className="space-y-3 border-t py-4 last:pb-0">
      <div className="flex flex-wrap items-center gap-x-2 gap-y-1 text-sm wrap-anywhere">
        {ACTIONS[action]}
        <h3 className="font-medium">
          {action === "create" ? (
            name
          ) : (
            <Link
              href={pagePath(workspace, "resources", name)}
              prefetch={false}
              className="underline decoration-edge underline-offset-2"
            >
              {name}
            </Link>
          )}
        </h3>
        <span className="text-muted">
          {kind} on {connection}
        </span>
        {problems.length > 0 && <Badge tone="error">Failed its check</Badge>}
      </div>
      {plan && <Details plan={plan} />}
      {!plan && action !== "none" && problems.length === 0 && (
        <>
          <p className="text-sm text-muted">
            Its settings use values that exist only once the run has made the
            resources before it, so they cannot be checked yet.
          </p>
          <CodeBlock label={`Settings of ${name}`}>
            {masked(JSON.stringify(spec ?? {}, null, 2))}
          </CodeBlock>
        </>
      )}
    </li>
  );
}

function Details({ plan }: { plan: Plan }) {
  const { consequences, differences, file, outside, warnings, steps } = plan;
  return (
    <>
      <Consequences consequences={consequences} />
      {differences.length > 0 && (
        <Differences differences={differences} limit={10} />
      )}
      {file && <TextDiff {...file} />}
      <PlanWarnings warnings={warnings} />
      {outside.length > 0 && (
        <Disclosure title={`${count(outside.length, "edit")} made elsewhere`}>
          <Differences differences={outside} />
        </Disclosure>
      )}
      {steps.length > 0 && (
        <Disclosure title={count(steps.length, "step")}>
          <PlanSteps steps={steps} />
        </Disclosure>
      )}
    </>
  );
}
