import { clsx } from "clsx";
import type { Issue } from "@/lib/schema/issue";
import { placeOf } from "@/lib/schema/place";
import { Sentence } from "../ui/sentence";
import { TONES } from "../ui/tone";
import { FixButton } from "./issue-list";
import { useScope } from "./scope";

const MAX_SHOWN = 20;

/** A summary in which each issue leads to its field. */
export function IssueLinks({
  issues,
  onFollow,
}: {
  issues: Issue[];
  onFollow?(issue: Issue): void;
}) {
  const { store } = useScope();

  function follow(issue: Issue) {
    store.reveal();
    store.focus(issue.address);
    onFollow?.(issue);
  }

  return (
    <ul className="space-y-2.5 text-sm">
      {issues.slice(0, MAX_SHOWN).map((issue, index) => {
        const { Icon, text } = TONES[issue.severity];
        return (
          <li key={index} className="flex gap-2">
            <Icon className={clsx("mt-1", text)} />
            <div className="min-w-0">
              <button
                type="button"
                className="min-h-6 text-left font-medium wrap-anywhere underline decoration-edge underline-offset-2 hover:decoration-ink"
                onClick={() => follow(issue)}
              >
                <span className="sr-only">{issue.severity}: </span>
                {placeOf(store.form.root, store.spec, issue.path)}
              </button>
              <p className="text-muted">
                <Sentence>{issue.message}</Sentence>
              </p>
              <FixButton issue={issue} />
            </div>
          </li>
        );
      })}
      {issues.length > MAX_SHOWN && (
        <li className="text-muted">and {issues.length - MAX_SHOWN} more</li>
      )}
    </ul>
  );
}
