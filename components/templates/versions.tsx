"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { toast } from "sonner";
import type { Template, TemplateSummary } from "@/lib/server/templates/schemas";
import { api, problemOf } from "../api";
import { apiPath } from "../paths";
import { Button } from "../ui/button";
import { CodeBlock } from "../ui/code-block";
import { Disclosure } from "../ui/disclosure";
import { ProblemNotice } from "../ui/notice";
import { Loading, Panel } from "../ui/page";
import { Time } from "../ui/time";
import { saveTemplate } from "./save-template";

interface Props {
  workspace: string;
  /** The version in use. */
  current: number;
  canRestore: boolean;
}

export function Versions({
  versions,
  ...props
}: Props & { versions: TemplateSummary[] }) {
  return (
    <Panel title="Versions" description="Exports always use the latest.">
      <ul className="divide-y">
        {versions.map(({ name, version, author, createdAt }) => (
          <li key={version} className="space-y-1 py-2 text-sm">
            <Disclosure title={`Version ${version}`}>
              <Version {...props} name={name} version={version} />
            </Disclosure>
            <p className="wrap-anywhere text-muted">
              {author}, <Time value={createdAt} />
            </p>
          </li>
        ))}
      </ul>
    </Panel>
  );
}

function Version({
  workspace,
  name,
  version,
  current,
  canRestore,
}: Props & { name: string; version: number }) {
  const router = useRouter();
  const path = apiPath(workspace, "templates", name, "versions", `${version}`);
  const { data, error } = useQuery({
    queryKey: [path],
    queryFn: () => api<Template>("GET", path),
  });
  const restoring = useMutation({
    mutationFn: (past: Template) =>
      saveTemplate(workspace, { ...past, base: current }),
    onSuccess(saved) {
      toast.success(`Restored as version ${saved.version}.`);
      router.refresh();
    },
  });

  const failure = error ?? restoring.error;
  return (
    <div className="space-y-2">
      {failure && <ProblemNotice problem={problemOf(failure)} />}
      {data ? (
        <CodeBlock label={`Version ${version}`}>{data.content}</CodeBlock>
      ) : (
        !error && <Loading />
      )}
      {data && canRestore && version !== current && (
        <Button
          busy={restoring.isPending}
          onClick={() => restoring.mutate(data)}
        >
          Restore version {version}
        </Button>
      )}
    </div>
  );
}
