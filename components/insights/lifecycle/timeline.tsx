import { clsx } from "clsx";
import { useState } from "react";
import type { Settled } from "@/components/editor/use-settled";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Panel } from "@/components/ui/page";
import { Sentence } from "@/components/ui/sentence";
import { describeScope } from "@/forms/bucket/lifecycle/describe";
import { rulesOf } from "@/forms/bucket/lifecycle/reading";
import { axisFor, tracksOf } from "@/forms/bucket/lifecycle/timeline";
import { count } from "@/lib/schema/messages";
import { RuleLink } from "./rule-link";
import { Ticks, TrackRow } from "./track";

const PAGE_SIZE = 8;

export function LifecycleTimeline({ spec }: Settled) {
  const [now] = useState(Date.now);
  const [search, setSearch] = useState("");
  const [wantedPage, setPage] = useState(0);

  const timed = rulesOf(spec).filter(
    ({ actions, abortDays }) => actions.length > 0 || abortDays !== undefined,
  );
  if (timed.length === 0) return null;

  const isLong = timed.length > PAGE_SIZE;
  const wanted = isLong ? search.trim().toLowerCase() : "";
  const found = timed.filter(({ id = "", reach }) =>
    `${id} ${reach.prefix}`.toLowerCase().includes(wanted),
  );
  const lastPage = Math.max(0, Math.ceil(found.length / PAGE_SIZE) - 1);
  const page = Math.min(wantedPage, lastPage);
  const first = page * PAGE_SIZE;
  const lanes = found
    .slice(first, first + PAGE_SIZE)
    .map((rule) => ({ rule, tracks: tracksOf(spec, rule, now) }));
  const axis = axisFor(lanes.flatMap(({ tracks }) => tracks));

  return (
    <Panel
      title="Timeline"
      description="Counted from when an object is written, a version is replaced or an upload begins."
      actions={
        isLong && (
          <input
            type="search"
            className="control sm:w-56"
            aria-label="Find in the timeline"
            placeholder="Find by ID or prefix"
            value={search}
            onChange={({ target }) => {
              setSearch(target.value);
              setPage(0);
            }}
          />
        )
      }
    >
      <div>
        {lanes.length > 0 && <Ticks axis={axis} />}
        <ul className="divide-y text-sm">
          {lanes.map(({ rule, tracks }) => (
            <li key={rule.index} className="space-y-1.5 py-2.5 last:pb-0">
              <div className="flex flex-wrap items-center gap-x-2">
                <RuleLink index={rule.index} id={rule.id} />
                <span className="text-muted">
                  <Sentence>{describeScope(rule.filter)}</Sentence>
                </span>
                {!rule.enabled && <Badge>Disabled</Badge>}
              </div>
              {tracks.map((track) => (
                <TrackRow
                  key={track.subject}
                  {...{ track, axis }}
                  idle={!rule.enabled || track.remark !== undefined}
                />
              ))}
            </li>
          ))}
        </ul>
      </div>
      {isLong && (
        <div className="flex flex-wrap items-center gap-2 text-sm">
          <p role="status" className="flex-1 text-muted">
            {found.length === 0
              ? "No rule has that ID or prefix."
              : `${first + 1} to ${first + lanes.length} of ${count(found.length, "rule")}`}
          </p>
          <div className={clsx("flex gap-2", lastPage === 0 && "hidden")}>
            <Button disabled={page === 0} onClick={() => setPage(page - 1)}>
              Previous
            </Button>
            <Button
              disabled={page === lastPage}
              onClick={() => setPage(page + 1)}
            >
              Next
            </Button>
          </div>
        </div>
      )}
    </Panel>
  );
}
