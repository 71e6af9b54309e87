"use client";

import { Ellipsis, Trash2, UserCheck } from "lucide-react";
import dynamic from "next/dynamic";
import Link from "next/link";
import { usePathname } from "next/navigation";
import { useState, type ComponentProps } from "react";
import type { Section } from "@/lib/schema/form";
import { CheckDriftItem } from "../drift/check-drift-item";
import { useOtherKeys } from "../form/members/use-other-keys";
import { useIssueCounts, useScope } from "../form/scope";
import { ROOT } from "../form/section-fields";
import { pagePath } from "../paths";
import { ChangeBadge } from "../resources/status-badges";
import { TransferActions } from "../transfer/transfer-actions";
import { Badge, IssueBadge } from "../ui/badge";
import { IconButton } from "../ui/button";
import { LinkProgress } from "../ui/link-progress";
import { Menu, MenuItem } from "../ui/menu";
import { PageHeading } from "../ui/page";
import { useEditor } from "./editor-context";
import { PresentColleagues, WithinMarks } from "./marks";
import { useSection } from "./use-section";

const RuleDialog = dynamic(() => import("../approvals/rule-dialog"));
const FileMenu = dynamic(() => import("../transfer/file-menu"));
const RemoveDialog = dynamic(() => import("../resources/remove-dialog"));

export function ResourceHeader({
  isOwner,
  deployments,
}: {
  isOwner: boolean;
  /** The names of those that made it, or added to it. */
  deployments: string[];
}) {
  const { workspace, resource, form, views, href, canEdit } = useEditor();
  const { context } = useScope().store;
  const pathname = usePathname();
  const [removing, setRemoving] = useState(false);
  const [ruling, setRuling] = useState(false);
  const { name, connection, revision, status } = resource;

  return (
    <div className="border-b px-4 pt-5 md:px-8">
      <PageHeading
        title={name}
        description={
          <span className="flex flex-wrap items-center gap-x-2 gap-y-1">
            <span>
              {form.root.label} on{" "}
              <Link
                href={pagePath(workspace, "connections", connection)}
                className="underline decoration-edge underline-offset-2"
              >
                {connection}
              </Link>{" "}
              · revision {revision}
            </span>
            {deployments.map((deployment) => (
              <span key={deployment}>
                · part of the deployment{" "}
                <Link
                  href={pagePath(workspace, "deployments", deployment)}
                  prefetch={false}
                  className="underline decoration-edge underline-offset-2"
                >
                  {deployment}
                </Link>
              </span>
            ))}
            {!context.live && <Badge>Written as files, not to a cloud</Badge>}
            {status.state !== "applied" && (
              <Link
                href={pagePath(workspace, "changes", status.change ?? "")}
                className="flex py-0.5"
              >
                <ChangeBadge state={status.state} />
              </Link>
            )}
          </span>
        }
        actions={
          <>
            <PresentColleagues />
            <TransferActions canImport={canEdit} />
            {form.format && <FileMenu />}
            <Menu
              align="end"
              trigger={
                <IconButton label="Resource actions">
                  <Ellipsis />
                </IconButton>
              }
            >
              <CheckDriftItem />
              {isOwner && (
                <MenuItem onSelect={() => setRuling(true)}>
                  <UserCheck /> Approval rule…
                </MenuItem>
              )}
              {canEdit && (
                <MenuItem onSelect={() => setRemoving(true)}>
                  <Trash2 /> Remove…
                </MenuItem>
              )}
            </Menu>
          </>
        }
      />
      <nav
        aria-label="Sections"
        className="-mx-3 mt-3 -mb-px flex overflow-x-auto"
      >
        {form.sections.map((section) => (
          <SectionTab key={section.id} section={section} />
        ))}
        {views.map((view) => (
          <SectionTab key={view.id} section={{ ...view, fields: [] }} />
        ))}
        <Tab href={href("history")} current={pathname === href("history")}>
          History
          <LinkProgress />
        </Tab>
      </nav>
      {ruling && <RuleDialog onClose={() => setRuling(false)} />}
      {removing && canEdit && (
        <RemoveDialog
          workspace={workspace}
          resource={resource}
          context={context}
          onClose={() => setRemoving(false)}
        />
      )}
    </div>
  );
}

function SectionTab({ section }: { section: Section }) {
  const { form, href } = useEditor();
  const { section: current, view, open } = useSection();
  const others = useOtherKeys(form.root, ROOT, section.others);
  const addresses = [...section.fields, ...others].map((key) => [key]);
  return (
    <Tab
      href={href(section.id)}
      current={section.id === (current ?? view)?.id}
      onNavigate={(event) => {
        event.preventDefault();
        open(section.id);
      }}
    >
      {section.title}
      <IssueBadge {...useIssueCounts(...addresses)} />
      <WithinMarks addresses={addresses} />
    </Tab>
  );
}

function Tab({
  current,
  ...props
}: ComponentProps<typeof Link> & { current: boolean }) {
  return (
    <Link
      prefetch={false}
      aria-current={current ? "page" : undefined}
      className="relative flex h-10 shrink-0 items-center gap-1.5 border-b-2 border-surface/0 px-3 text-sm text-muted -outline-offset-2 hover:text-ink aria-[current]:border-accent aria-[current]:font-medium aria-[current]:text-ink"
      {...props}
    />
  );
}
