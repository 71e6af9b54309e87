import type { ComponentProps, ReactNode } from "react";
import { count, listed } from "@/lib/schema/messages";
import type { Plan } from "@/lib/server/changes/schemas";
import { Disclosure } from "../ui/disclosure";
import { Notice } from "../ui/notice";
import { Panel } from "../ui/page";
import { Sentence } from "../ui/sentence";
import { Consequences } from "./consequences";
import { Differences } from "./differences";
import { TextDiff } from "./text-diff";

/** What a plan does, for a review and for the record of a change. */
export function PlanDetails({
  plan,
  impact,
  DifferenceFooter,
}: {
  plan: Plan;
  impact?: ReactNode;
  DifferenceFooter?: ComponentProps<typeof Differences>["Footer"];
}) {
  const { consequences, differences, outside, warnings } = plan;
  return (
    <>
      <Consequences consequences={consequences} />
      {impact}
      {differences.length > 0 && (
        <Panel title="Differences" description={`By ${listed(plan.authors)}`}>
          <Differences differences={differences} Footer={DifferenceFooter} />
        </Panel>
      )}
      {plan.file && <TextDiff {...plan.file} />}
      {outside.length > 0 && (
        <Panel
          title="Changed outside Formwork"
          description="Found at the provider and merged with this change. They are kept, unless a difference above says otherwise."
        >
          <Differences differences={outside} />
        </Panel>
      )}
      <PlanWarnings warnings={warnings} />
    </>
  );
}

export function PlanWarnings({ warnings }: Pick<Plan, "warnings">) {
  if (warnings.length === 0) return null;
  return (
    <Notice tone="warning" title={count(warnings.length, "warning")}>
      <Warnings warnings={warnings.slice(0, 5)} />
      {warnings.length > 5 && (
        <Disclosure title={`${warnings.length - 5} more`}>
          <Warnings warnings={warnings.slice(5)} />
        </Disclosure>
      )}
    </Notice>
  );
}

function Warnings({ warnings }: Pick<Plan, "warnings">) {
  return (
    <ul className="space-y-1">
      {warnings.map(({ pointer, place = pointer, message }, index) => (
        <li key={index}>
          <p className="text-xs leading-5 text-muted">{place}</p>
          <Sentence>{message}</Sentence>
        </li>
      ))}
    </ul>
  );
}
