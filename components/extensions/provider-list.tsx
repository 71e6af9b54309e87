import { Plug } from "lucide-react";
import type { ProviderListing } from "@/lib/server/connections/providers";
import { Badge } from "../ui/badge";
import { ProblemLine } from "./problem-line";
import { SOURCES } from "./wording";

/** Providers are code, so they cannot be opened, copied or exported. */
export function ProviderList({ providers }: { providers: ProviderListing[] }) {
  if (providers.length === 0) return null;
  return (
    <section className="space-y-2">
      <h2 className="flex items-center gap-2 font-medium">
        <Plug className="text-muted" /> Providers
      </h2>
      <ul aria-label="Providers" className="card divide-y">
        {providers.map((provider) => (
          <Row key={provider.path ?? provider.name} {...provider} />
        ))}
      </ul>
    </section>
  );
}

function Row(provider: ProviderListing) {
  const { name, title, description, source, state, problems } = provider;
  return (
    <li className="flex flex-wrap items-start gap-x-3 gap-y-1 py-2.5 pr-4 pl-11 text-sm">
      <div className="min-w-0 flex-1 basis-52">
        <span className="font-medium wrap-anywhere">{title}</span>
        {title !== name && (
          <span className="ml-2 font-mono text-xs text-muted">{name}</span>
        )}
        <p className="truncate text-muted">{description}</p>
        {problems.map((problem, index) => (
          <ProblemLine key={index} problem={problem} />
        ))}
      </div>
      <div className="flex items-center gap-2 max-sm:w-full">
        {state === "broken" && <Badge tone="error">Broken</Badge>}
        <Badge tone={source === "built-in" ? "neutral" : "accent"}>
          {SOURCES[source].label}
        </Badge>
      </div>
    </li>
  );
}
