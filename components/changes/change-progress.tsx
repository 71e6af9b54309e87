import { useQuery } from "@tanstack/react-query";
import { clsx } from "clsx";
import {
  Circle,
  CircleAlert,
  CircleCheck,
  CircleHelp,
  LoaderCircle,
  Undo2,
} from "lucide-react";
import type { Change } from "@/lib/server/changes/schemas";
import { api, problemOf } from "../api";
import { apiPath } from "../paths";
import { Notice, ProblemNotice } from "../ui/notice";
import { Loading, Panel } from "../ui/page";
import { Sentence } from "../ui/sentence";

const SPIN = "text-accent motion-safe:animate-spin";

const STATES = {
  pending: { Icon: Circle, style: "text-muted", label: "Not started" },
  running: { Icon: LoaderCircle, style: SPIN, label: "Writing" },
  written: { Icon: LoaderCircle, style: SPIN, label: "Reading back" },
  done: { Icon: CircleCheck, style: "text-good", label: "Done" },
  failed: { Icon: CircleAlert, style: "text-error", label: "Failed" },
  undone: { Icon: Undo2, style: "text-muted", label: "Undone" },
  stands: {
    Icon: CircleAlert,
    style: "text-caution",
    label: "Still in effect",
  },
  unknown: {
    Icon: CircleHelp,
    style: "text-caution",
    label: "May be in effect",
  },
};

/** Follows a change until it has ended, through a server's restart too. */
export function useChange(workspace: string, id: string, initialData?: Change) {
  return useQuery({
    queryKey: ["change", workspace, id],
    queryFn: () => api<Change>("GET", apiPath(workspace, "changes", id)),
    initialData,
    meta: { live: true },
    refetchInterval: ({ state }) =>
      (state.data?.state ?? "running") === "running" &&
      (state.error ? 2_000 : 250),
  });
}

export function ChangeProgress({
  query,
}: {
  query: ReturnType<typeof useChange>;
}) {
  const { data: change, error } = query;
  const problem = error && <ProblemNotice problem={problemOf(error)} />;
  if (!change) return problem ?? <Loading />;

  return (
    <>
      <div role="status">
        <Verdict {...change} />
      </div>
      {problem}
      {change.journal.length > 0 && (
        <Panel title="Steps">
          <ol className="space-y-2 text-sm">
            {change.journal.map(({ title, state, remark }, index) => {
              const { Icon, style, label } = STATES[state];
              return (
                <li key={index} className="flex gap-2.5">
                  <Icon className={clsx("mt-0.5", style)} />
                  <div className="min-w-0 flex-1">
                    <Sentence>{title}</Sentence>
                    {remark && (
                      <p className="text-muted">
                        <Sentence>{remark}</Sentence>
                      </p>
                    )}
                  </div>
                  <span className="text-muted">{label}</span>
                </li>
              );
            })}
          </ol>
        </Panel>
      )}
    </>
  );
}

function Verdict({
  state,
  failure,
  revision,
  journal,
  plan,
  approvals,
}: Change) {
  if (state === "awaiting-approval") {
    const given = approvals.filter(({ current }) => current).length;
    return (
      <Notice
        tone="accent"
        title={`Awaiting approval: ${given} of ${plan.approvalsNeeded}`}
      >
        Nothing has been applied. The last approval applies it, if the plan is
        still the same.
      </Notice>
    );
  }
  if (state === "rejected" || state === "withdrawn") {
    return (
      <Notice tone="neutral" title={`This change was ${state}`}>
        Nothing of it was applied.
      </Notice>
    );
  }
  const unread = journal.find((step) => step.state === "done" && step.remark);
  if (state === "applied" && unread) {
    return (
      <Notice
        tone="warning"
        title={`Applied as revision ${revision}, but not read back`}
      >
        The steps below say what is in effect.
      </Notice>
    );
  }
  if (state === "applied") {
    return (
      <Notice
        tone="good"
        title={revision ? `Applied as revision ${revision}` : "Removed"}
      >
        {journal.length > 0 && "Formwork read it back, and it is as planned."}
      </Notice>
    );
  }
  if (!failure) {
    return (
      <Notice tone="accent" title="Applying…">
        It goes on if you leave this page.
      </Notice>
    );
  }
  const remains = journal.some((step) =>
    ["stands", "unknown"].includes(step.state),
  );
  const title =
    state === "running"
      ? "The change failed, and is being undone…"
      : `The change failed, and ${remains ? "part of it remains" : "nothing of it is in effect"}`;
  return (
    <Notice tone="error" title={title}>
      {(failure.errors?.length ? failure.errors : [failure])
        .slice(0, 10)
        .map(({ message }, index) => (
          <p key={index}>
            <Sentence>{message}</Sentence>
          </p>
        ))}
    </Notice>
  );
}
