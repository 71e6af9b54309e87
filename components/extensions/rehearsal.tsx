import { useMutation, useQuery } from "@tanstack/react-query";
import { useId, type ReactNode } from "react";
import { problemOf } from "../api";
import { Button } from "../ui/button";
import { ProblemNotice } from "../ui/notice";
import { Loading } from "../ui/page";

/** A dialog's body: a dry run's result, and a button for the real thing. */
export function Rehearsal<Result extends { valid?: boolean }>({
  verb,
  send,
  onDone,
  onClose,
  children,
}: {
  verb: string;
  /** It is rehearsed once. Change `key` to rehearse something else. */
  send(dryRun: boolean): Promise<Result>;
  onDone(result: Result): void;
  onClose(): void;
  children(result: Result): ReactNode;
}) {
  const rehearsal = useQuery({
    queryKey: ["rehearsal", useId()],
    queryFn: () => send(true),
    staleTime: "static",
    gcTime: 0,
    retry: false,
  });
  const doing = useMutation({
    mutationFn: () => send(false),
    onSuccess: onDone,
  });
  const { data } = rehearsal;
  const error = doing.error ?? rehearsal.error;
  return (
    <div className="space-y-4 text-sm">
      {rehearsal.isPending && <Loading>Checking…</Loading>}
      {data && children(data)}
      {error && <ProblemNotice problem={problemOf(error)} />}
      <div className="flex justify-end gap-2">
        <Button onClick={onClose}>Cancel</Button>
        <Button
          look="primary"
          disabled={!data || data.valid === false}
          busy={doing.isPending || doing.isSuccess}
          onClick={() => doing.mutate()}
        >
          {verb}
        </Button>
      </div>
    </div>
  );
}
