"use client";

import Link from "next/link";
import { useState } from "react";
import { typeSchema } from "@/lib/extensions/extension";
import { isError } from "@/lib/schema/issue";
import type { ProviderListing } from "@/lib/server/connections/providers";
import type { Listing } from "@/lib/server/extensions/schemas";
import { pagePath } from "../paths";
import { Badge } from "../ui/badge";
import { LinkProgress } from "../ui/link-progress";
import { ExportButton } from "./export-button";
import { ProblemLine } from "./problem-line";
import { ProviderList } from "./provider-list";
import { segmentsFor, SOURCES, standingOf, TYPES } from "./wording";

const keyOf = (item: Listing) => segmentsFor(item).join("/");

function matches(
  item: Pick<Listing, "name" | "title" | "state" | "source"> & { type: string },
  search: string,
) {
  const { name, title, type, state, source } = item;
  const text = [name, title, type, state, SOURCES[source].label].join(" ");
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => text.toLowerCase().includes(word));
}

export function Catalogue({
  workspace,
  items,
  providers,
}: {
  workspace: string;
  items: Listing[];
  providers: ProviderListing[];
}) {
  const [search, setSearch] = useState("");
  const [ticked, setTicked] = useState<string[]>([]);
  const chosen = items.filter((item) => ticked.includes(keyOf(item)));
  const shown = items.filter((item) => matches(item, search));
  const shownProviders = providers.filter((provider) =>
    matches({ ...provider, type: "provider" }, search),
  );
  const toggle = (key: string) =>
    setTicked((keys) =>
      keys.includes(key) ? keys.filter((k) => k !== key) : [...keys, key],
    );

  return (
    <div className="space-y-5">
      <div className="flex gap-2">
        <input
          type="search"
          aria-label="Filter extensions"
          placeholder="Filter by name, source or “broken”"
          className="control min-w-0 flex-1"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
        <ExportButton workspace={workspace} chosen={chosen}>
          {chosen.length > 0 ? `Export ${chosen.length}` : "Export"}
        </ExportButton>
      </div>
      {shown.length + shownProviders.length === 0 && (
        <p role="status" className="py-8 text-center text-sm text-muted">
          No extension matches.
        </p>
      )}
      {typeSchema.options.map((type) => {
        const rows = shown.filter((item) => item.type === type);
        if (rows.length === 0) return null;
        const { many, Icon } = TYPES[type];
        return (
          <section key={type} className="space-y-2">
            <h2 className="flex items-center gap-2 font-medium">
              <Icon className="text-muted" /> {many}
            </h2>
            <ul aria-label={many} className="card divide-y">
              {rows.map((item) => (
                <Row
                  key={keyOf(item)}
                  workspace={workspace}
                  item={item}
                  ticked={chosen.includes(item)}
                  onToggle={() => toggle(keyOf(item))}
                />
              ))}
            </ul>
          </section>
        );
      })}
      <ProviderList providers={shownProviders} />
    </div>
  );
}

function Row({
  workspace,
  item,
  ticked,
  onToggle,
}: {
  workspace: string;
  item: Listing;
  ticked: boolean;
  onToggle(): void;
}) {
  const { name, title, description, version, source, state } = item;
  const { label } = SOURCES[source];
  const error = item.problems.find(isError);
  const standing = standingOf(item);
  return (
    <li className="flex flex-wrap items-start gap-x-3 gap-y-1 px-4 py-2.5 text-sm">
      <input
        type="checkbox"
        aria-label={`Select ${name} (${label})`}
        className="mt-0.5 size-4 accent-accent disabled:invisible"
        // A built-in form is code, and has neither a version nor files.
        disabled={version === null || state === "broken"}
        checked={ticked}
        onChange={onToggle}
      />
      <div className="min-w-0 flex-1 basis-52">
        <Link
          href={pagePath(workspace, ...segmentsFor(item))}
          prefetch={false}
          className="font-medium wrap-anywhere hover:underline"
        >
          {title}
          <LinkProgress />
        </Link>
        {title !== name && (
          <span className="ml-2 font-mono text-xs text-muted">{name}</span>
        )}
        {error ? (
          <ProblemLine problem={error} />
        ) : (
          <p className="truncate text-muted">{description}</p>
        )}
        {standing && <p>{standing}</p>}
      </div>
      <div className="flex items-center gap-2 max-sm:w-full max-sm:pl-7">
        {state === "broken" && <Badge tone="error">Broken</Badge>}
        {state === "shadowed" && <Badge tone="warning">Shadowed</Badge>}
        {version && (
          <span className="font-mono text-xs text-muted">
            <span className="sr-only">Version </span>
            {item.revision && !version.includes(".") ? `v${version}` : version}
          </span>
        )}
        <Badge tone={source === "built-in" ? "neutral" : "accent"}>
          {label}
        </Badge>
      </div>
    </li>
  );
}
