import {
  Circle,
  CircleAlert,
  CircleCheck,
  LoaderCircle,
  Undo2,
} from "lucide-react";
import type { TaskView } from "@/lib/server/deployments/schemas";

export const TASK_STATES = {
  pending: { Icon: Circle, style: "text-muted", label: "Not started" },
  running: {
    Icon: LoaderCircle,
    style: "text-accent motion-safe:animate-spin",
    label: "Running",
  },
  done: { Icon: CircleCheck, style: "text-good", label: "Done" },
  failed: { Icon: CircleAlert, style: "text-error", label: "Failed" },
  undone: { Icon: Undo2, style: "text-muted", label: "Undone" },
  stands: { Icon: CircleAlert, style: "text-error", label: "Partly in effect" },
};

/** What a component's tasks come to. */
export function stateOf(tasks: TaskView[], live: boolean): TaskView["state"] {
  const some = (state: TaskView["state"]) =>
    tasks.some((task) => task.state === state);
  const telling = (["running", "stands", "failed", "undone"] as const).find(
    some,
  );
  if (telling) return telling;
  if (!some("done")) return "pending";
  if (!some("pending")) return "done";
  return live ? "running" : "stands";
}
