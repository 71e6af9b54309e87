import { useMutation, useQuery } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import type { Progress } from "@/forms/wizard/progress";
import { inputsNaming } from "@/forms/wizard/sources";
import { childField } from "@/lib/schema/field";
import type { RunPlan } from "@/lib/server/deployments/schemas";
import { api, problemOf } from "../api";
import { RunReview } from "../deployments/run-review";
import { useScope } from "../form/scope";
import { Button } from "../ui/button";
import { ProblemNotice } from "../ui/notice";
import { Loading } from "../ui/page";
import { AnswerSummary } from "./answer-summary";
import { GoAhead } from "./go-ahead";
import { useStep } from "./use-step";
import { useWizard } from "./wizard-context";

const ANSWERS = /^\/answers(?=\/)/;

/** The dry run of a draft at one position, and the way to run exactly that. */
export function PlanReview({
  position,
  progress,
  onSubmitting,
}: {
  position: string;
  progress: Progress;
  onSubmitting(submitting: boolean): void;
}) {
  const { workspace, path, href } = useWizard();
  const { store } = useScope();
  const router = useRouter();

  async function post<T>(query: Record<string, string>, onFailure?: string) {
    const route = `${path}/draft/runs?${new URLSearchParams(query)}`;
    try {
      return await api<T>("POST", route, { draft: position, onFailure });
    } catch (error) {
      store.showErrors(
        (problemOf(error).errors ?? [])
          .filter(({ pointer }) => ANSWERS.test(pointer))
          .map((one) => ({
            ...one,
            pointer: one.pointer.replace(ANSWERS, ""),
          })),
      );
      throw error;
    }
  }

  const planning = useQuery({
    queryKey: [path, "plan", position],
    queryFn: () => post<RunPlan>({ dryRun: "true" }),
    // The plan must not change while it is being read.
    staleTime: Infinity,
    gcTime: 0,
    retry: false,
  });
  const submitting = useMutation({
    mutationFn: ({ onFailure, ...consent }: Record<string, string>) =>
      post(consent, onFailure),
    onMutate: () => onSubmitting(true),
    onSuccess: () => router.push(href()),
    onError(error) {
      onSubmitting(false);
      if (problemOf(error).plan) void planning.refetch();
    },
  });

  const { data: plan, isFetching } = planning;
  const again = (
    <Button busy={isFetching} onClick={() => planning.refetch()}>
      Check again
    </Button>
  );
  if (planning.error) {
    return (
      <>
        <ProblemNotice problem={problemOf(planning.error)}>
          {again}
        </ProblemNotice>
        <AnswerSummary progress={progress} />
      </>
    );
  }
  if (!plan)
    return <Loading>Planning, and checking with the provider…</Loading>;

  return (
    <>
      {!plan.ready && (
        <div className="flex flex-wrap gap-2">
          <WaysBack {...{ plan, progress }} />
          {again}
        </div>
      )}
      {plan.ready && <AnswerSummary progress={progress} />}
      <RunReview {...{ workspace, plan }} />
      {!plan.ready && <AnswerSummary progress={progress} />}
      {submitting.error && (
        <ProblemNotice problem={problemOf(submitting.error)} />
      )}
      <GoAhead
        key={plan.fingerprint}
        plan={plan}
        busy={submitting.isPending || submitting.isSuccess || isFetching}
        onSubmit={submitting.mutate}
      />
    </>
  );
}

/** Leads from a resource that cannot be made to the answers that name it. */
function WaysBack({ plan, progress }: { plan: RunPlan; progress: Progress }) {
  const { form } = useWizard();
  const { store } = useScope();
  const { openFor } = useStep();
  const refused = plan.resources.filter(({ problems }) => problems.length > 0);
  const messages = new Map(
    refused.flatMap((resource) =>
      inputsNaming(progress, resource).map(
        (key) => [key, resource.problems.join(" ")] as const,
      ),
    ),
  );

  function goTo(key: string, message: string) {
    store.showErrors([{ pointer: `/${key}`, message }]);
    store.reveal();
    store.focus([key]);
    openFor({ address: [key] });
  }

  return [...messages].map(([key, message]) => (
    <Button key={key} look="primary" onClick={() => goTo(key, message)}>
      Change &quot;{childField(form.root, key)?.label}&quot;
    </Button>
  ));
}
