import { clsx } from "clsx";
import type { Address } from "@/lib/schema/edits";
import type { Issue } from "@/lib/schema/issue";
import { Sentence } from "../ui/sentence";
import { TONES } from "../ui/tone";
import { useScope, useStore } from "./scope";

export function FixButton({ issue }: { issue: Issue }) {
  const { fix } = issue;
  const { store, readOnly } = useScope();
  if (!fix || readOnly) return null;
  return (
    <button
      type="button"
      data-secondary
      className="link -my-0.5 min-h-6 text-left font-medium"
      onClick={() => store.applyFix(issue)}
    >
      <Sentence>{fix.label}</Sentence>
    </button>
  );
}

export function IssueList({
  issues,
  subject,
}: {
  issues: Issue[];
  /** Names the part of the value that an issue is about, as a literal. */
  subject?(issue: Issue): string | undefined;
}) {
  return issues.map((issue, index) => {
    const { Icon, text } = TONES[issue.severity];
    const about = issue.about ?? subject?.(issue);
    const unnamed = about && !issue.message.includes(about);
    return (
      <p key={index} className={clsx("mt-1 flex gap-1.5 text-sm", text)}>
        <Icon className="mt-0.75 size-3.5" />
        <span className="min-w-0">
          <span className="sr-only">{issue.severity}: </span>
          <Sentence>
            {unnamed ? `${about}: ${issue.message}` : issue.message}
          </Sentence>{" "}
          <FixButton issue={issue} />
        </span>
      </p>
    );
  });
}

/** The issues of a group, a list or a choice as a whole. */
export function OwnIssues({ address }: { address: Address }) {
  const issues = useStore((store) => store.issues.at(address));
  return (
    <div aria-live="polite" className="empty:hidden">
      <IssueList issues={issues} />
    </div>
  );
}
