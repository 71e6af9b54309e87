import { useInfiniteQuery } from "@tanstack/react-query";
import { LoaderCircle } from "lucide-react";
import { useEffect, useState } from "react";
import { count } from "@/lib/schema/messages";
import type { Plan } from "@/lib/server/changes/schemas";
import type { Impact as Part } from "@/lib/server/impact/schemas";
import { api, problemOf } from "../api";
import { Button } from "../ui/button";
import { Notice } from "../ui/notice";
import { Panel } from "../ui/page";
import { Sentence } from "../ui/sentence";
import { ImpactTallies } from "./impact-tallies";

/** Listing is billed, so counting pauses after this many requests. */
const PARTS_AT_A_TIME = 10;

/** What a plan does to the objects that are stored now. It never blocks. */
export function Impact({
  of,
  plan,
  options,
  onReplan,
}: {
  /** The route of a resource, or of a change that awaits approval. */
  of: string;
  plan: Plan;
  /** For a resource, those of the dry run that made the plan. */
  options?: Record<string, string>;
  onReplan(): void;
}) {
  const path = `${of}/impact`;
  const [allowed, setAllowed] = useState(PARTS_AT_A_TIME);

  const { data, error, isFetching, hasNextPage, fetchNextPage, refetch } =
    useInfiniteQuery({
      queryKey: ["impact", path, plan.fingerprint],
      queryFn({ pageParam: cursor }) {
        const query = { ...options, plan: plan.fingerprint, cursor };
        const url = `${path}?${new URLSearchParams(query)}`;
        return api<Part>("POST", url, options && plan.patch);
      },
      initialPageParam: "",
      getNextPageParam: (part) => part.next,
      retry: false,
      staleTime: Infinity,
      gcTime: 0,
    });

  const parts = data?.pages ?? [];
  const goesOn = hasNextPage && !error && parts.length < allowed;
  useEffect(() => {
    if (goesOn && !isFetching) void fetchNextPage();
  }, [goesOn, isFetching, fetchNextPage, parts.length]);

  const counting = isFetching || goesOn;
  const tagFailure = parts.find((part) => part.tagFailure)?.tagFailure;

  function retry() {
    if (problemOf(error).code === "plan-changed") onReplan();
    else void (data ? fetchNextPage() : refetch());
  }

  return (
    <Panel
      title="Objects already stored"
      description="What this change deletes sooner than the rules in force would."
    >
      {parts.length > 0 && (
        <ImpactTallies parts={parts} partial={hasNextPage} />
      )}
      {tagFailure && (
        <Notice tone="warning" title="Tags could not be read">
          <Sentence>{tagFailure}</Sentence>
        </Notice>
      )}
      {error && !counting && (
        <Notice tone="warning" role="alert" title="The count did not finish">
          <Sentence>{problemOf(error).detail}</Sentence>
          <p className="mt-1">
            This does not stop you from applying the change.
          </p>
          <Button className="mt-2" onClick={retry}>
            Try again
          </Button>
        </Notice>
      )}
      {(counting || data) && (
        <div className="flex flex-wrap items-center justify-between gap-2">
          <p role="status" className="flex gap-2 text-sm text-muted">
            {counting && (
              <LoaderCircle className="mt-0.5 motion-safe:animate-spin" />
            )}
            {describeProgress(parts, counting)}
          </p>
          {hasNextPage && !error && (
            <Button
              onClick={() =>
                setAllowed(goesOn ? 0 : parts.length + PARTS_AT_A_TIME)
              }
            >
              {goesOn ? "Pause" : "Keep counting"}
            </Button>
          )}
        </div>
      )}
    </Panel>
  );
}

function describeProgress(parts: Part[], counting: boolean): string {
  const last = parts.at(-1);
  if (!last) return "Listing objects…";
  const listed = count(
    parts.reduce((sum, part) => sum + part.listed, 0),
    "object",
  );
  if (last.next === null) {
    return `Complete: checked ${listed}, wherever the change applies.`;
  }
  const { done, total } = last.prefixes;
  const where = total > 1 ? `, and ${done} of ${total} prefixes in full` : "";
  return counting
    ? `Checked ${listed} so far${where}…`
    : `Partial: checked the first ${listed}${where}. There are more.`;
}
