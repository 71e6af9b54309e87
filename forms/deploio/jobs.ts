import * as z from "zod";
import { member, type Slot } from "@/lib/patch/json";
import { group, list } from "@/lib/schema/containers";
import { literal } from "@/lib/schema/describe";
import type { Finding } from "@/lib/schema/field";
import { number, optional, text } from "@/lib/schema/inputs";
import { textAt } from "@/forms/loose-spec";
import { parseDuration, shortestDuration } from "./duration";
import { checkSchedule, describeSchedule } from "./schedule";
import { sizeField } from "./sizes";
import { defaulting, withoutUnset } from "./unset";

function describeJob(job: Slot): string {
  const name = textAt(job, "name");
  const command = textAt(job, "command");
  const schedule = textAt(job, "schedule");
  const size = member(job, "size");
  return [
    name ? literal(name) : "An unnamed job",
    command ? `runs ${literal(command)}` : "has no command yet",
    schedule && describeSchedule(schedule),
    typeof size === "string" && size !== "" && `(${size})`,
  ]
    .filter(Boolean)
    .join(" ");
}

function* checkTimeout(timeout: string): Iterable<Finding> {
  const seconds = parseDuration(timeout);
  if (seconds === undefined) {
    const value = `${timeout}m`;
    yield {
      message: "Enter a time with its unit, such as `5m` or `90s`.",
      ...(/^\d+$/.test(timeout) && { fix: { label: `Use ${value}`, value } }),
    };
  } else if (seconds < 60 || seconds > 30 * 60) {
    yield { message: "Enter a time from `1m` to `30m`." };
  }
}

const basics = {
  name: text({ label: "Name", mono: true }),
  command: text({ label: "Command", mono: true }),
};

const size = optional(
  defaulting(sizeField({ placeholder: "Default (micro)" }), "micro"),
);

const limits = {
  retries: optional(
    defaulting(
      number({
        label: "Retries",
        help: "Up to 5, after a failure.",
        placeholder: "0",
        schema: z.int().min(0).max(5),
      }),
      0,
    ),
  ),
  timeout: optional(
    defaulting(
      text({
        label: "Timeout",
        help: "From `1m` to `30m`.",
        placeholder: "5m",
        mono: true,
        rules: [checkTimeout],
        normalize: (value) =>
          typeof value === "string" ? shortestDuration(value) : value,
      }),
      "5m",
    ),
  ),
};

const job = { describe: describeJob, normalize: withoutUnset };

export const deployJob = optional(
  group(
    { ...basics, ...limits },
    {
      ...job,
      label: "Deploy job",
      help: "Runs before each release, which goes ahead only if it succeeds. Empty its fields to remove it.",
    },
  ),
);

export const workerJobs = optional(
  list(group({ ...basics, size }, { ...job, label: "Worker job" }), {
    label: "Worker jobs",
    help: "Processes that keep running beside the application, from the same image.",
    keys: ["name"],
    emptyText: "No worker jobs.",
  }),
);

const schedule = text({
  label: "Schedule",
  help: "In crontab syntax: minute, hour, day of the month, month, day of the week.",
  placeholder: "30 3 * * *",
  mono: true,
  rules: [checkSchedule],
  describe: (value) => `${literal(value)} (${describeSchedule(value)})`,
});

export const scheduledJobs = optional(
  list(
    group(
      { ...basics, schedule, size, ...limits },
      { ...job, label: "Scheduled job" },
    ),
    {
      label: "Scheduled jobs",
      keys: ["name"],
      emptyText: "No scheduled jobs.",
    },
  ),
);
