import { clsx } from "clsx";
import { describeBytes } from "@/lib/formats/bytes";
import { count } from "@/lib/schema/messages";
import type { Impact, Tally } from "@/lib/server/impact/schemas";

const MAX_SAMPLES = 5;

const GROUPS = [
  { of: "objects", when: "due", noun: "object" },
  { of: "oldVersions", when: "due", noun: "old version" },
  { of: "objects", when: "scheduled", noun: "object" },
  { of: "oldVersions", when: "scheduled", noun: "old version" },
] as const;

export function ImpactTallies({
  parts,
  partial,
}: {
  parts: Impact[];
  partial: boolean;
}) {
  const groups = GROUPS.map((group) => ({
    ...group,
    tally: sum(parts.map((part) => part[group.of][group.when])),
  })).filter(({ tally }) => tally.count > 0);
  const recoverable = parts.some((part) => part.recoverable);

  return (
    <div className="space-y-4 text-sm">
      {!groups.some(({ when }) => when === "due") && (
        <p className="font-medium">
          Nothing {partial && "checked so far "}becomes due for deletion
          {groups.length > 0 ? " at once." : ", now or later."}
        </p>
      )}
      {groups.map(({ of, when, noun, tally }) => (
        <div key={of + when} className="space-y-1.5">
          <p className={clsx("font-medium", when === "due" && "text-loss")}>
            {tally.uncertain > 0 && "Up to "}
            {count(tally.count, noun)} ({describeBytes(tally.bytes)})
            {partial && " so far"}:{" "}
            {when === "due"
              ? "due for deletion at once"
              : "deletion scheduled or brought forward"}
          </p>
          {tally.uncertain > 0 && (
            <p className="text-muted">
              For {tally.uncertain.toLocaleString("en")} of them, it depends on
              tags that were not read.
            </p>
          )}
          {recoverable && of === "objects" && (
            <p className="text-muted">
              Versioning keeps their data until old versions are deleted.
            </p>
          )}
          <Samples tally={tally} />
        </div>
      ))}
    </div>
  );
}

function Samples({ tally }: { tally: Tally }) {
  const more = tally.count - tally.samples.length;
  return (
    <ul className="divide-y rounded-md border text-xs">
      {tally.samples.map(({ key, size, dueAt, certain }, index) => (
        <li
          key={index}
          className="flex flex-wrap justify-between gap-x-4 px-2.5 py-1.5"
        >
          <code className="wrap-anywhere">{key}</code>
          <span className="text-muted tabular-nums">
            {describeBytes(size)} · {certain ? "due" : "may be due"}{" "}
            {dueAt.slice(0, 10)}
          </span>
        </li>
      ))}
      {more > 0 && (
        <li className="px-2.5 py-1.5 text-muted">
          and {more.toLocaleString("en")} more
        </li>
      )}
    </ul>
  );
}

function sum(tallies: Tally[]): Tally {
  const total = (key: "count" | "bytes" | "uncertain") =>
    tallies.reduce((sum, tally) => sum + tally[key], 0);
  return {
    count: total("count"),
    bytes: total("bytes"),
    uncertain: total("uncertain"),
    samples: tallies.flatMap(({ samples }) => samples).slice(0, MAX_SAMPLES),
  };
}
