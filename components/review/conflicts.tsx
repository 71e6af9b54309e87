import { useState } from "react";
import type { Side } from "@/lib/patch/merge";
import { count } from "@/lib/schema/messages";
import type { ReportedConflict } from "@/lib/server/changes/schemas";
import type { ProblemBody } from "@/lib/server/problem";
import { Button } from "../ui/button";
import { Notice } from "../ui/notice";
import { Sentence } from "../ui/sentence";

export function conflictsIn({ conflicts }: ProblemBody): ReportedConflict[] {
  return Array.isArray(conflicts) ? conflicts : [];
}

const SIDES = [
  { side: "mine", title: "Mine", origin: "from this change" },
  { side: "theirs", title: "Theirs", origin: "live now" },
] as const;

export function Conflicts({
  conflicts,
  busy,
  onSettle,
}: {
  conflicts: ReportedConflict[];
  busy: boolean;
  onSettle(choices: Record<string, Side>): void;
}) {
  const [choices, setChoices] = useState<Record<string, Side>>({});
  const open = conflicts.filter(({ id }) => !choices[id]).length;

  return (
    <>
      <Notice tone="warning" title={count(conflicts.length, "conflict")}>
        Someone else changed what you changed. Choose what to keep; all other
        edits, yours and theirs, are merged.
      </Notice>
      {conflicts.map(({ id, trail, words, base }) => (
        <div
          key={id}
          role="radiogroup"
          aria-labelledby={id}
          className="card space-y-3 p-4 text-sm"
        >
          <div>
            <h3 id={id} className="font-semibold">
              {trail.join(" › ")}
            </h3>
            {base !== undefined && (
              <p className="text-muted">
                Before either edit: <Sentence>{words.base}</Sentence>
              </p>
            )}
          </div>
          <div className="grid gap-2 sm:grid-cols-2">
            {SIDES.map(({ side, title, origin }) => (
              <label
                key={side}
                className="flex cursor-pointer gap-2 rounded-md border border-edge p-3 has-checked:border-accent has-checked:bg-accent-soft"
              >
                <input
                  type="radio"
                  name={id}
                  className="mt-0.75 size-3.5 shrink-0 accent-accent"
                  checked={choices[id] === side}
                  onChange={() => setChoices({ ...choices, [id]: side })}
                />
                <span className="min-w-0 wrap-anywhere">
                  <span className="mb-1 block">
                    <span className="font-medium">{title}</span>
                    <span className="text-muted">, {origin}</span>
                  </span>{" "}
                  <Sentence>{words[side]}</Sentence>
                </span>
              </label>
            ))}
          </div>
        </div>
      ))}
      <div className="flex items-center justify-end gap-3 text-sm text-muted">
        {open > 0 && `${open} left to choose`}
        <Button
          look="primary"
          disabled={open > 0}
          busy={busy}
          onClick={() => onSettle(choices)}
        >
          Continue to the plan
        </Button>
      </div>
    </>
  );
}
