import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { Command } from "cmdk";
import { useRouter } from "next/navigation";
import { useState } from "react";
import type { Page } from "@/lib/server/db/paging";
import type { ResourceSummary } from "@/lib/server/resources/resources";
import { api, problemOf } from "../api";
import { apiPath, pagePath } from "../paths";
import { SECTIONS } from "./sections";
import type { SidebarProps } from "./sidebar";

export default function CommandPalette({
  workspace,
  workspaces,
  onClose,
}: SidebarProps & { onClose(): void }) {
  const router = useRouter();
  const [search, setSearch] = useState("");
  const resources = useQuery({
    queryKey: ["resources", workspace, search],
    queryFn: () =>
      api<Page<ResourceSummary>>(
        "GET",
        `${apiPath(workspace, "resources")}?${new URLSearchParams({ search, limit: "8" })}`,
      ),
    placeholderData: keepPreviousData,
  });

  const at = (...path: string[]) => pagePath(workspace, ...path);
  const destinations = [
    ...(resources.data?.items ?? []).map(({ name, kind }) => ({
      title: name,
      hint: kind,
      href: at("resources", name),
    })),
    ...SECTIONS.map(({ title, path }) => ({
      title,
      hint: "page",
      href: at(...path),
    })),
    { title: "Password and API tokens", hint: "page", href: at("account") },
    { title: "Add a resource", hint: "action", href: at("new") },
    { title: "New deployment", hint: "action", href: at("deployments", "new") },
    { title: "Add a connection", hint: "action", href: at("connect") },
    { title: "New workspace", hint: "action", href: "/new" },
    ...workspaces
      .filter((name) => name !== workspace)
      .map((name) => ({
        title: name,
        hint: "workspace",
        href: pagePath(name),
      })),
  ].filter(({ title }) =>
    title.toLowerCase().includes(search.trim().toLowerCase()),
  );

  return (
    <Command.Dialog
      open
      onOpenChange={onClose}
      label="Go to"
      shouldFilter={false}
      overlayClassName="fixed inset-0 z-40 bg-scrim"
      contentClassName="floating fixed inset-x-4 top-[12vh] mx-auto max-w-lg"
    >
      <Command.Input
        value={search}
        onValueChange={setSearch}
        placeholder="Find a resource, a page or an action…"
        className="h-11 w-full border-b px-3.5 outline-none"
      />
      <Command.List className="max-h-[60vh] overflow-y-auto p-1.5">
        {destinations.map(({ title, hint, href }) => (
          <Command.Item
            key={hint + href}
            value={hint + href}
            className="menu-item justify-between"
            onSelect={() => {
              router.push(href);
              onClose();
            }}
          >
            {title}
            <span className="text-xs text-muted">{hint}</span>
          </Command.Item>
        ))}
      </Command.List>
      <p role="status" className="px-3.5 pb-3 text-sm text-muted empty:hidden">
        {resources.error
          ? problemOf(resources.error).detail
          : destinations.length === 0 && "Nothing was found."}
      </p>
    </Command.Dialog>
  );
}
