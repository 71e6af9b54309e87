import { Check } from "lucide-react";
import { useEffect, useMemo, useState, type ReactNode } from "react";
import { createMergePatch } from "@/lib/patch/merge-patch";
import type { DescribedDifference } from "@/lib/schema/describe";
import { isError } from "@/lib/schema/issue";
import { IssueLinks } from "../form/issue-links";
import { useScope } from "../form/scope";
import { INSIGHTS } from "../insights";
import { Consequences } from "../review/consequences";
import { Differences } from "../review/differences";
import { CodeBlock } from "../ui/code-block";
import { Disclosure } from "../ui/disclosure";
import { useEditor } from "./editor-context";
import { useSection } from "./use-section";
import { atPauses, type Settled } from "./use-settled";

export function SidePanel({
  settled,
  differences,
}: {
  settled: Settled;
  differences: DescribedDifference[];
}) {
  const { form } = useEditor();
  const { context } = useScope().store;
  const { section } = useSection();
  const Tester = INSIGHTS[section?.tester ?? ""];
  const { base, spec } = settled;
  const consequences = useMemo(
    () => (base === spec ? [] : form.consequences(base, spec, context)),
    [form, base, spec, context],
  );

  return (
    <aside
      aria-label="What this draft does"
      className="bg-canvas max-xl:border-t xl:border-l"
    >
      <div className="divide-y xl:sticky xl:top-12 xl:max-h-[calc(100dvh-6.5rem)] xl:overflow-y-auto">
        <Part title="Pending changes">
          {differences.length === 0 ? (
            <p className="text-sm text-muted">
              None yet. Edits show here as you make them, and nothing is applied
              until you review it.
            </p>
          ) : (
            <>
              <Consequences consequences={consequences} limit={3} />
              <Differences differences={differences} limit={6} />
              <Disclosure title="JSON patch">
                <Patch {...settled} />
              </Disclosure>
            </>
          )}
        </Part>
        <Part title="Checks">
          <Checks />
        </Part>
        {Tester && (
          <Part title="Try it out">
            <Tester {...settled} />
          </Part>
        )}
      </div>
    </aside>
  );
}

/** Lags behind typing, so that a half-typed value does not flash as an error. */
function Checks() {
  const { store } = useScope();
  const { openFor } = useSection();
  const [issues, setIssues] = useState(store.issues);
  useEffect(
    () => atPauses(store, () => setIssues(store.issues), "issues"),
    [store],
  );

  const warnings = issues.all.filter((issue) => !isError(issue));
  return issues.all.length === 0 ? (
    <p className="flex items-center gap-2 text-sm text-muted">
      <Check className="text-good" /> No problems found.
    </p>
  ) : (
    <IssueLinks issues={[...issues.errors, ...warnings]} onFollow={openFor} />
  );
}

function Part({ title, children }: { title: string; children: ReactNode }) {
  return (
    <section
      aria-label={title}
      className="relative space-y-3 p-4 md:max-xl:px-8"
    >
      <h2 className="text-sm font-semibold">{title}</h2>
      {children}
    </section>
  );
}

function Patch({ base, spec }: Settled) {
  return (
    <CodeBlock label="JSON patch">
      {JSON.stringify(createMergePatch(base, spec), null, 2)}
    </CodeBlock>
  );
}
