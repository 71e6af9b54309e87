"use client";

import { clsx } from "clsx";
import { ChevronRight } from "lucide-react";
import Link from "next/link";
import { useState } from "react";
import type { Run, TaskView } from "@/lib/server/deployments/schemas";
import { pagePath } from "../paths";
import { useHydrated } from "../ui/hydrated";
import { Panel } from "../ui/page";
import { Sentence } from "../ui/sentence";
import { DependencyGraph } from "./dependency-graph";
import { stateOf, TASK_STATES } from "./task-states";

export function RunProgress({
  workspace,
  run: { action, state, plan, tasks },
}: {
  workspace: string;
  run: Run;
}) {
  if (tasks.length === 0) return null;
  const tasksOf = (name: string | null) =>
    tasks.filter(({ component }) => component === name);
  const leftOver =
    action === "teardown" ? "Last made first" : "No longer needed";
  const groups = [...plan.components, { name: null, title: leftOver }];

  return (
    <Panel title="Steps" description="Open a step to read its log.">
      {plan.components.length > 1 && (
        <DependencyGraph
          components={plan.components}
          stateOf={(name) => stateOf(tasksOf(name), state === "running")}
        />
      )}
      {groups
        .filter(({ name }) => tasksOf(name).length > 0)
        .map(({ name, title }) => (
          <div key={name} className="border-t pt-3">
            <h3 className="mb-1 text-sm font-medium">{title}</h3>
            <ol aria-label={title}>
              {tasksOf(name).map((task) => (
                <Task key={task.key} {...{ workspace, task }} />
              ))}
            </ol>
          </div>
        ))}
    </Panel>
  );
}

function Task({ workspace, task }: { workspace: string; task: TaskView }) {
  const { Icon, style, label } = TASK_STATES[task.state];
  const [chosen, setChosen] = useState<boolean>();
  const open = chosen ?? ["running", "failed", "stands"].includes(task.state);

  return (
    <li className="text-sm">
      <button
        aria-expanded={open}
        className="flex w-full gap-2 rounded-md py-1 text-left hover:bg-canvas"
        onClick={() => setChosen(!open)}
      >
        <ChevronRight
          className={clsx("mt-0.5 text-muted", open && "rotate-90")}
        />
        <span className="min-w-0 flex-1 wrap-anywhere">{task.title}</span>{" "}
        <span className="text-muted">{label}</span>
        <Icon className={clsx("mt-0.5", style)} />
      </button>
      {open && (
        <div className="mt-1 mb-2 space-y-2 rounded-md bg-sunken p-3 text-xs leading-5 sm:ml-6">
          <Log log={task.log} />
          {task.change && (
            <Link
              href={pagePath(workspace, "changes", task.change)}
              prefetch={false}
              className="link inline-block"
            >
              Open its change
            </Link>
          )}
        </div>
      )}
    </li>
  );
}

function Log({ log }: Pick<TaskView, "log">) {
  // The server does not know the reader's time zone.
  const hydrated = useHydrated();
  if (log.length === 0) return <p className="text-muted">Its log is empty.</p>;
  return (
    <ol aria-label="Log">
      {log.map(({ at, text }, index) => (
        <li key={index} className="flex gap-3">
          <time dateTime={at} className="font-mono text-muted">
            {hydrated && new Date(at).toLocaleTimeString("en-GB")}
          </time>
          <span className="min-w-0 wrap-anywhere">
            <Sentence>{text}</Sentence>
          </span>
        </li>
      ))}
    </ol>
  );
}
