"use client";

import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { ArrowLeft, CircleCheck } from "lucide-react";
import { useRouter, useSearchParams } from "next/navigation";
import { useState } from "react";
import type { Side } from "@/lib/patch/merge";
import { problemOf } from "../api";
import { useEditor } from "../editor/editor-context";
import { apiPath } from "../paths";
import { FileFaults } from "../transfer/file-faults";
import { Button, ButtonLink } from "../ui/button";
import { Notice } from "../ui/notice";
import { EmptyState, Loading } from "../ui/page";
import { ApplyPanel } from "./apply-panel";
import { Conflicts, conflictsIn } from "./conflicts";
import { Impact } from "./impact";
import { Outcome } from "./outcome";
import { PlanDetails } from "./plan-details";
import { Refusal } from "./refusal";
import { RequestDetails } from "./request-details";
import type { Proposer, ReviewActions, Source } from "./review-actions";
import { UploadSource } from "./upload-source";

type Props = ReviewActions & { source: Source };

export function Review(props: Props) {
  const { href } = useEditor();
  const change = useSearchParams().get("change");
  const { source } = props;
  return (
    <div className="mx-auto w-full max-w-3xl space-y-4 px-4 py-6">
      <div className="flex items-center justify-between gap-3">
        <h2 className="text-lg font-semibold">{titleOf(source)}</h2>
        <ButtonLink look="quiet" href={href()}>
          <ArrowLeft /> Back to the form
        </ButtonLink>
      </div>
      {change ? <Outcome id={change} /> : <SourceProposal {...props} />}
    </div>
  );
}

function titleOf(source: Source): string {
  if ("draft" in source) return "Review the change";
  if ("upload" in source) return "Upload a new version";
  if ("restore" in source) return `Restore revision ${source.restore}`;
  return source.drift === "revert"
    ? "Revert outside edits"
    : "Accept outside edits";
}

function choiceOptions(choices: Record<string, Side>): Record<string, string> {
  const options: Record<string, string> = {};
  for (const [id, side] of Object.entries(choices)) {
    options[side] = options[side] ? `${options[side]},${id}` : id;
  }
  return options;
}

function SourceProposal({ source, planChange, applyChange }: Props) {
  const { workspace, resource } = useEditor();
  if ("upload" in source) {
    return (
      <UploadSource>
        {(proposer) => <Proposal {...{ source, proposer }} />}
      </UploadSource>
    );
  }
  const subject = { workspace, name: resource.name, source };
  const proposer: Proposer = {
    plan: (options) => planChange({ ...subject, options }),
    apply: (options) => applyChange({ ...subject, options }),
  };
  return <Proposal {...{ source, proposer }} />;
}

function Proposal({
  source,
  proposer,
}: {
  source: Source;
  proposer: Proposer;
}) {
  const { workspace, resource } = useEditor();
  const router = useRouter();
  const [choices, setChoices] = useState<Record<string, Side>>({});
  const [replanned, setReplanned] = useState(false);
  const options = choiceOptions(choices);

  const { data, error, refetch, isFetching } = useQuery({
    queryKey: ["plan", workspace, resource.name, source, options],
    queryFn: () => proposer.plan(options),
    placeholderData: keepPreviousData,
    // What is on screen is what gets applied, so it never changes unannounced.
    refetchOnWindowFocus: false,
    refetchOnReconnect: false,
    gcTime: 0,
  });

  const retry = (
    <Button busy={isFetching} onClick={() => refetch()}>
      Try again
    </Button>
  );
  if (error) return <Refusal problem={problemOf(error)}>{retry}</Refusal>;
  if (!data) return <Loading>Reading live state and planning…</Loading>;
  if (data.problem) {
    const conflicts = conflictsIn(data.problem);
    const blamesFile = data.problem.errors || data.problem.status === 422;
    if ("upload" in source && blamesFile && conflicts.length === 0) {
      return <FileFaults problem={data.problem} />;
    }
    return conflicts.length > 0 ? (
      <Conflicts
        conflicts={conflicts}
        busy={isFetching}
        onSettle={setChoices}
      />
    ) : (
      <Refusal problem={data.problem}>{retry}</Refusal>
    );
  }

  const { plan, base } = data;
  const effects = [
    Object.keys(plan.patch),
    plan.differences,
    plan.outside,
    plan.steps,
  ];
  if (effects.every((list) => list.length === 0)) {
    return (
      <EmptyState icon={CircleCheck} title="There is nothing to apply">
        This is the same as the current revision.
      </EmptyState>
    );
  }

  const request = { ...options, ...(base && { base }) };

  async function apply(consent: Record<string, string>) {
    const answer = await proposer.apply({
      ...options,
      ...consent,
      plan: plan.fingerprint,
    });
    if (!answer.problem) {
      const query = new URLSearchParams(location.search);
      query.set("change", answer.change);
      router.replace(`?${query}`);
    } else if (["plan-changed", "conflict"].includes(answer.problem.code)) {
      await refetch();
      setReplanned(true);
      scrollTo(0, 0);
    } else {
      return answer.problem;
    }
  }

  return (
    <>
      {replanned && (
        <Notice tone="warning" role="alert" title="Nothing was applied">
          Live state changed while you were reviewing. This is the new plan;
          check it again.
        </Notice>
      )}
      {plan.differences.length + plan.steps.length === 0 && (
        <Notice tone="neutral">
          The provider already has this. Applying only brings Formwork&apos;s
          record up to date.
        </Notice>
      )}
      <PlanDetails
        plan={base === "live" ? { ...plan, outside: [] } : plan}
        impact={
          plan.measurable && (
            <Impact
              of={apiPath(workspace, "resources", resource.name)}
              onReplan={() => refetch()}
              key={plan.fingerprint}
              plan={plan}
              options={{ ...request, restoring: String(!("draft" in source)) }}
            />
          )
        }
      />
      {Object.keys(choices).length > 0 && (
        <Notice tone="neutral">
          This plan includes your choices between conflicting edits.{" "}
          <button className="link" onClick={() => setChoices({})}>
            Choose again
          </button>
        </Notice>
      )}
      <ApplyPanel plan={plan} name={resource.name} onApply={apply} />
      {!("upload" in source) && (
        <RequestDetails plan={plan} options={request} />
      )}
    </>
  );
}
