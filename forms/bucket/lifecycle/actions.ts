import * as z from "zod";
import { branchWith, group, list, variant } from "@/lib/schema/containers";
import { literal } from "@/lib/schema/describe";
import type { Finding } from "@/lib/schema/field";
import { date, number, optional, picker, toggle } from "@/lib/schema/inputs";
import { describeExpiry, describeTiming, describeTransition } from "./describe";

const STORAGE_CLASSES = [
  { value: "STANDARD_IA", hint: "Infrequent access, from day 30" },
  { value: "ONEZONE_IA", hint: "Infrequent access in one zone, from day 30" },
  { value: "INTELLIGENT_TIERING", hint: "Moves between tiers as use changes" },
  { value: "GLACIER_IR", hint: "Archive that can be read at once" },
  { value: "GLACIER", hint: "Archive that must be restored before reading" },
  { value: "DEEP_ARCHIVE", hint: "Cheapest archive; restoring takes hours" },
];

function days(label: string, least: number, help?: string) {
  return number({ label, help, unit: "days", schema: z.int32().min(least) });
}

function day(help?: string) {
  return date({ label: "On", help, rules: [atMidnight] });
}

function* atMidnight(time: string): Iterable<Finding> {
  const [, day] = /^(\d{4}-\d\d-\d\d)T(?!00:00:00(\.0+)?Z$)/.exec(time) ?? [];
  if (day === undefined) return;
  yield {
    message: "S3 acts on whole days. Use midnight UTC.",
    fix: { label: `Use the start of ${day}`, value: `${day}T00:00:00Z` },
  };
}

const StorageClass = picker({
  label: "Storage class",
  options: STORAGE_CLASSES,
  custom: true,
  rules: [knownClass],
});

function* knownClass(name: string): Iterable<Finding> {
  const isKnown = (text: string) =>
    STORAGE_CLASSES.some(({ value }) => value === text);
  if (isKnown(name)) return;
  const meant = name.trim().toUpperCase().replace(/[ -]/g, "_");
  yield {
    severity: "warning",
    message: `AWS cannot move objects to ${literal(name)}. Check that your provider has this class: some accept any name.`,
    fix: isKnown(meant)
      ? { label: `Use ${literal(meant)}`, value: meant }
      : undefined,
  };
}

function* switchedOn(isOn: boolean): Iterable<Finding> {
  if (isOn) return;
  yield {
    severity: "warning",
    message: "While this is off, no delete markers are removed.",
    fix: { label: "Turn it on", value: true },
  };
}

const NewerNoncurrentVersions = optional(
  number({
    label: "Except the newest",
    unit: "versions",
    schema: z.int().min(1).max(100),
  }),
);

export const expiration = variant(
  {
    days: branchWith(
      "Days",
      group(
        {
          Days: days("After", 1, "Counted from when each object was written."),
        },
        { label: "After a number of days" },
      ),
    ),
    date: branchWith(
      "Date",
      group(
        { Date: day("From this day on, new objects are deleted as well.") },
        { label: "On a date" },
      ),
    ),
    markers: branchWith(
      "ExpiredObjectDeleteMarker",
      group(
        {
          ExpiredObjectDeleteMarker: toggle({
            label: "Remove delete markers that have no versions left",
            initial: true,
            rules: [switchedOn],
          }),
        },
        { label: "Only leftover delete markers" },
      ),
    ),
  },
  { label: "Delete objects", noneLabel: "Never", describe: describeExpiry },
);

const transition = group(
  {
    StorageClass,
    Days: optional(days("After", 0)),
    Date: optional(day()),
  },
  {
    label: "Transition",
    describe: describeTransition,
    rules: [
      function* ({ Days, Date }) {
        if (Days === undefined && Date === undefined) {
          yield { path: ["Days"], message: "Enter days or a date." };
        }
      },
    ],
  },
);

export const transitions = list(transition, {
  label: "Move to other storage",
  help: "Give each step days or a date. By default, AWS does not move objects under 128 KB.",
  display: "grid",
  keys: ["StorageClass"],
});

export const oldVersionExpiration = group(
  { NoncurrentDays: days("After", 1), NewerNoncurrentVersions },
  {
    label: "Delete old versions",
    help: "In a versioned bucket, counted from when a version was replaced or deleted.",
    atomic: true,
    describe: describeTiming,
  },
);

export const oldVersionTransitions = list(
  group(
    { StorageClass, NoncurrentDays: days("After", 1), NewerNoncurrentVersions },
    { label: "Transition", describe: describeTransition },
  ),
  {
    label: "Move old versions to other storage",
    display: "grid",
    keys: ["StorageClass"],
  },
);

export const abortUploads = group(
  { DaysAfterInitiation: days("After", 1) },
  {
    label: "Abort unfinished uploads",
    help: "Their parts are billed, and deleting objects does not remove them.",
  },
);
