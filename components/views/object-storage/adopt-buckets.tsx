import { useMutation, useQuery } from "@tanstack/react-query";
import Link from "next/link";
import { useState } from "react";
import { allItems, api, problemOf } from "@/components/api";
import { useEditor } from "@/components/editor/editor-context";
import { apiPath, pagePath } from "@/components/paths";
import { Button } from "@/components/ui/button";
import { ProblemNotice } from "@/components/ui/notice";
import { namedRows } from "@/forms/object-storage/spec";
import type { Option } from "@/lib/schema/field";
import type { Change } from "@/lib/server/changes/schemas";
import type { Resource } from "@/lib/server/resources/resources";
import { QueryState } from "./query-state";

export function AdoptBuckets({ connection }: { connection: string }) {
  const { workspace, session } = useEditor();
  const path = apiPath(workspace, "connections", connection, "discover/bucket");

  // A policy for single buckets does not let its user list them.
  function ownIfDenied(error: unknown): Option[] {
    if (problemOf(error).cause !== "denied") throw error;
    const own = namedRows(session.store.base, "buckets");
    return [...own.keys()].map((value) => ({ value }));
  }

  const buckets = useQuery({
    queryKey: ["adoptable", path],
    queryFn: () => allItems<Option>(path).catch(ownIfDenied),
    // An adopted bucket keeps its row, which then leads to it.
    staleTime: Infinity,
    gcTime: 0,
  });

  return (
    <div className="space-y-3 text-sm">
      <p className="text-muted">
        {buckets.data?.length === 0
          ? "This connection sees no bucket that is left to adopt."
          : "Adopt a bucket to edit its CORS rules, lifecycle and policy. Adopting changes nothing in it, and works if the user may read those settings."}
      </p>
      <QueryState query={buckets} />
      {Boolean(buckets.data?.length) && (
        <ul aria-label="Buckets" className="divide-y border-y">
          {buckets.data?.map(({ value }) => (
            <BucketRow key={value} bucket={value} connection={connection} />
          ))}
        </ul>
      )}
    </div>
  );
}

function BucketRow(props: { bucket: string; connection: string }) {
  const { bucket, connection } = props;
  const { workspace } = useEditor();
  const [name, setName] = useState(bucket);
  const [naming, setNaming] = useState(false);
  const adoption = useMutation({
    mutationFn: () =>
      api<Resource | Change>("POST", apiPath(workspace, "resources"), {
        name,
        kind: "bucket",
        connection,
        adopt: bucket,
      }),
    onError(error) {
      const { errors = [] } = problemOf(error);
      if (errors.some(({ pointer }) => pointer === "/name")) setNaming(true);
    },
  });
  const result = adoption.data;

  return (
    <li className="space-y-2 py-2">
      <div className="flex min-h-8 items-center justify-between gap-3">
        <code className="min-w-0 wrap-anywhere">{bucket}</code>
        {result ? (
          <Link
            // The button that had the focus has just gone.
            ref={focus}
            className="link shrink-0"
            href={
              "journal" in result
                ? pagePath(workspace, "changes", result.id)
                : pagePath(workspace, "resources", result.name)
            }
          >
            {"journal" in result ? "See the change" : "Adopted. Open it"}
          </Link>
        ) : (
          <Button
            aria-label={`Adopt ${bucket}`}
            busy={adoption.isPending}
            onClick={() => adoption.mutate()}
          >
            Adopt
          </Button>
        )}
      </div>
      {adoption.error && <ProblemNotice problem={problemOf(adoption.error)} />}
      {naming && !result && (
        <label className="block">
          <span className="font-medium">Its name in Formwork</span>
          <input
            className="control mt-1 block font-mono"
            spellCheck={false}
            value={name}
            onChange={({ target }) => setName(target.value.trim())}
          />
        </label>
      )}
    </li>
  );
}

const focus = (element: HTMLElement | null) => element?.focus();
