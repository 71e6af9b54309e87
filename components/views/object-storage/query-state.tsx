import type { UseQueryResult } from "@tanstack/react-query";
import { problemOf } from "@/components/api";
import { Button } from "@/components/ui/button";
import { ProblemNotice } from "@/components/ui/notice";
import { Loading } from "@/components/ui/page";

/** What shows while a query has no answer, or after it has failed. */
export function QueryState({ query }: { query: UseQueryResult }) {
  if (query.isPending) return <Loading />;
  if (!query.error) return null;
  return (
    <ProblemNotice problem={problemOf(query.error)}>
      <Button busy={query.isFetching} onClick={() => query.refetch()}>
        Try again
      </Button>
    </ProblemNotice>
  );
}
