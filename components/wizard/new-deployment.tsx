"use client";

import { ChevronRight } from "lucide-react";
import Link from "next/link";
import { useRouter } from "next/navigation";
import { useMemo } from "react";
import { newDeploymentForm } from "@/forms/wizard/new-deployment";
import { listed } from "@/lib/schema/messages";
import type { BlueprintSummary } from "@/lib/server/blueprints/find";
import { api } from "../api";
import { SchemaForm } from "../form/schema-form";
import { apiPath, pagePath } from "../paths";
import { Badge } from "../ui/badge";
import { ButtonLink } from "../ui/button";
import { Notice } from "../ui/notice";
import { Sentence } from "../ui/sentence";

const SOURCES: Record<string, string> = {
  user: "Yours",
  workspace: "This workspace's",
  instance: "This instance's",
};

export function BlueprintChoice({
  blueprints,
}: {
  blueprints: BlueprintSummary[];
}) {
  return (
    <ul className="grid gap-3 sm:grid-cols-2">
      {blueprints.map(({ name, title, description, source }) => (
        <li key={name}>
          <Link
            href={`?blueprint=${name}`}
            className="card flex h-full items-start gap-3 p-4 hover:border-accent"
          >
            <span className="min-w-0 flex-1">
              <span className="flex flex-wrap items-center gap-x-2 font-medium">
                {title}
                {SOURCES[source] && <Badge>{SOURCES[source]}</Badge>}
              </span>
              <span className="mt-1 block text-sm text-muted">
                <Sentence>{description}</Sentence>
              </span>
            </span>
            <ChevronRight className="mt-1 shrink-0 text-muted" />
          </Link>
        </li>
      ))}
    </ul>
  );
}

export function NewDeployment({
  workspace,
  blueprint,
  connections,
}: {
  workspace: string;
  blueprint: BlueprintSummary;
  /** Those that the blueprint fits, the most likely first. */
  connections: { name: string; provider: string }[];
}) {
  const router = useRouter();
  const form = useMemo(() => newDeploymentForm(connections), [connections]);
  const [first] = connections;
  const back = (
    <ButtonLink
      look="quiet"
      className="mr-auto"
      href={pagePath(workspace, "deployments", "new")}
    >
      Choose another blueprint
    </ButtonLink>
  );

  if (!first) {
    const titles = blueprint.providers.map((provider) => `\`${provider}\``);
    return (
      <>
        <Notice tone="warning" title="No connection fits this blueprint">
          <Sentence>{`It can be deployed to ${listed(titles)}.`}</Sentence>{" "}
          <Link href={pagePath(workspace, "connect")} className="link">
            Add a connection
          </Link>
        </Notice>
        {back}
      </>
    );
  }
  return (
    <SchemaForm
      autoFocus
      form={form}
      initial={{ connection: first.name, environment: "none" }}
      submitLabel="Begin"
      actions={() => back}
      onSubmit={async ({ name, connection, environment }) => {
        await api("POST", apiPath(workspace, "deployment-drafts"), {
          name,
          connection,
          blueprint: blueprint.name,
          environment: environment === "none" ? null : environment,
        });
        router.push(pagePath(workspace, "deployments", name, "wizard"));
      }}
    />
  );
}
