"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { useState } from "react";
import type { RunPlan } from "@/lib/server/deployments/schemas";
import { api, problemOf } from "../api";
import { apiPath, pagePath } from "../paths";
import { Button, ButtonLink } from "../ui/button";
import { NameConfirmation } from "../ui/name-confirmation";
import { ProblemNotice } from "../ui/notice";
import { Loading } from "../ui/page";
import { RunReview } from "./run-review";

export function Teardown({
  workspace,
  name,
}: {
  workspace: string;
  name: string;
}) {
  const router = useRouter();
  const path = apiPath(workspace, "deployments", name, "teardown");
  const page = pagePath(workspace, "deployments", name);
  const rehearsal = useQuery({
    queryKey: ["teardown", workspace, name],
    queryFn: () => api<RunPlan>("POST", `${path}?dryRun=true`),
    gcTime: 0,
    refetchOnWindowFocus: false,
  });
  const { data: plan, error, isFetching } = rehearsal;

  // A confirmation holds only for the plan that it was typed for.
  const [typed, setTyped] = useState({ text: "", plan: "" });
  const confirm = typed.plan === plan?.fingerprint ? typed.text : "";
  const consent = new URLSearchParams({ confirm, plan: typed.plan });
  const teardown = useMutation({
    mutationFn: () => api("POST", `${path}?${consent}`),
    onSuccess: () => router.push(page),
    onError: () => rehearsal.refetch(),
  });
  const busy = teardown.isPending || teardown.isSuccess;
  const again = (
    <Button busy={isFetching} onClick={() => rehearsal.refetch()}>
      Check again
    </Button>
  );

  if (error) {
    return <ProblemNotice problem={problemOf(error)}>{again}</ProblemNotice>;
  }
  if (!plan) return <Loading>Working out what would go…</Loading>;

  return (
    <div className="space-y-4">
      <RunReview workspace={workspace} plan={plan} />
      <form
        className="card space-y-4 p-4 md:p-5"
        onSubmit={(event) => {
          event.preventDefault();
          if (!busy) teardown.mutate();
        }}
      >
        {plan.ready && (
          <NameConfirmation
            name={name}
            value={confirm}
            onChange={(text) => setTyped({ text, plan: plan.fingerprint })}
          />
        )}
        {teardown.error && (
          <ProblemNotice problem={problemOf(teardown.error)} />
        )}
        <div className="flex flex-wrap justify-end gap-2">
          <ButtonLink href={page}>Cancel</ButtonLink>
          {!plan.ready && again}
          <Button
            type="submit"
            look="loss"
            disabled={!plan.ready || confirm !== name}
            busy={busy}
          >
            {plan.approvalsNeeded > 0 ? "Request approval" : "Tear down"}
          </Button>
        </div>
      </form>
    </div>
  );
}
