"use client";

import { useQuery } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { toast } from "sonner";
import type { FormSummary, FormVersion } from "@/lib/server/forms/schemas";
import { api, problemOf } from "../api";
import { apiPath } from "../paths";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { Disclosure } from "../ui/disclosure";
import { ProblemNotice } from "../ui/notice";
import { Loading, Panel } from "../ui/page";
import { Time } from "../ui/time";
import { SourceDifferences } from "./source-differences";
import { useSaving } from "./use-saving";

export function Versions({
  workspace,
  current,
  versions,
  canRestore,
}: {
  workspace: string;
  current: Pick<FormSummary, "kind" | "version">;
  versions: FormSummary[];
  canRestore: boolean;
}) {
  const router = useRouter();
  const path = apiPath(workspace, "forms", current.kind, "versions");
  const restoring = useSaving(({ version }) => {
    toast.success(`Restored as version ${version}.`);
    router.refresh();
  });

  return (
    <Panel title="Versions" description="Resources always use the latest.">
      {restoring.error && (
        <ProblemNotice problem={problemOf(restoring.error)} />
      )}
      <ul className="divide-y">
        {versions.map(({ version, author, createdAt }) => (
          <li key={version} className="space-y-1 py-2 text-sm">
            <div className="flex min-h-8 flex-wrap items-center gap-x-3">
              <span className="font-medium">Version {version}</span>
              <span className="mr-auto wrap-anywhere text-muted">
                {author}, <Time value={createdAt} />
              </span>
              {version === current.version && (
                <Badge tone="accent">In use</Badge>
              )}
              {version !== current.version && canRestore && (
                <Button
                  aria-label={`Restore version ${version}`}
                  busy={restoring.isPending}
                  onClick={() =>
                    restoring.save({
                      method: "POST",
                      path: `${path}/${version}/restore`,
                      base: current.version,
                    })
                  }
                >
                  Restore
                </Button>
              )}
            </div>
            <Disclosure title={version > 1 ? "What it changed" : "Its source"}>
              <Changes path={path} version={version} />
            </Disclosure>
          </li>
        ))}
      </ul>
      {restoring.dialog}
    </Panel>
  );
}

function Changes({ path, version }: { path: string; version: number }) {
  const read = async (version: number) =>
    version > 0
      ? (await api<FormVersion>("GET", `${path}/${version}`)).source
      : { files: {} };
  const { data, error } = useQuery({
    queryKey: [path, version],
    queryFn: () => Promise.all([read(version - 1), read(version)]),
  });
  if (error) return <ProblemNotice problem={problemOf(error)} />;
  if (!data) return <Loading />;
  return <SourceDifferences before={data[0]} after={data[1]} />;
}
