import { useQuery } from "@tanstack/react-query";
import { useMemo } from "react";
import { UNKNOWN_SOURCES } from "@/forms/provisioning/effective";
import type { Sources } from "@/lib/layers/interpolation";
import type { WorkspaceVariables } from "@/lib/server/defaults/variables";
import { api, problemOf } from "../api";
import { useScope } from "../form/scope";
import { Button } from "../ui/button";
import { ProblemNotice } from "../ui/notice";

/** What placeholders can name, and what to show if that could not be had. */
export function useSources() {
  const path = `${useScope().apiBase}/provisioning/variables`;
  const { data, dataUpdatedAt, error, refetch } = useQuery({
    queryKey: [path],
    queryFn: () => api<WorkspaceVariables>("GET", path),
    staleTime: 0,
    refetchOnWindowFocus: true,
  });
  const sources = useMemo(
    (): Sources =>
      data ? { ...data, now: new Date(dataUpdatedAt) } : UNKNOWN_SOURCES,
    [data, dataUpdatedAt],
  );
  const failure = error && !data && (
    <ProblemNotice problem={problemOf(error)}>
      <Button onClick={() => refetch()}>Load the variables again</Button>
    </ProblemNotice>
  );
  return { sources, failure };
}
