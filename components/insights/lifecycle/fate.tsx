import { clsx } from "clsx";
import { Disclosure } from "@/components/ui/disclosure";
import { Notice } from "@/components/ui/notice";
import { Sentence } from "@/components/ui/sentence";
import type { Fate } from "@/forms/bucket/lifecycle/simulate";
import { describeDay } from "@/forms/bucket/lifecycle/timing";
import { count } from "@/lib/schema/messages";
import { RuleLink } from "./rule-link";

const MAX_OTHERS = 20;

export function FateDetails({ fate, now }: { fate: Fate; now: number }) {
  const { expiresAt, certain, events, others, notes } = fate;
  // A rule that a reader would expect to decide is never folded away.
  const isRival = ({ reason }: Fate["others"][number]) =>
    reason === "later" || reason === "no-size";
  const rivals = others.filter(isRival).slice(0, 3);
  const rest = others.filter((other) => !rivals.includes(other));

  return (
    <>
      <Notice
        role="status"
        tone={certain ? "accent" : "warning"}
        title={headline(fate)}
      >
        {expiresAt && Date.parse(expiresAt) <= now && (
          <p>That has passed, so it is due at once.</p>
        )}
        {!expiresAt && certain && <p>No enabled rule expires this object.</p>}
        {notes.map((note) => (
          <p key={note}>{note}</p>
        ))}
      </Notice>
      <ol aria-label="What happens" className="space-y-1.5 empty:hidden">
        {events.map(({ at, type, message, rule }, index) => (
          <li key={index} className="flex gap-3">
            <time dateTime={at} className="w-21 shrink-0 text-muted">
              {describeDay(at)}
            </time>
            <div className="min-w-0">
              <p className={clsx(type === "delete" && "text-loss")}>
                <Sentence>{message}</Sentence>
              </p>
              <RuleLink {...rule} />
            </div>
          </li>
        ))}
      </ol>
      {rivals.length > 0 && (
        <div>
          <h3 className="font-medium">Overruled or undecided</h3>
          <OtherRules others={rivals} />
        </div>
      )}
      {rest.length > 0 && (
        <Disclosure title={`${count(rest.length, "other rule")} for this key`}>
          <OtherRules others={rest} />
        </Disclosure>
      )}
    </>
  );
}

function headline({ expiresAt, certain }: Fate): string {
  if (!expiresAt) return certain ? "Never expires" : "Depends on its size";
  return `Expires ${certain ? "on" : "by"} ${describeDay(expiresAt)}`;
}

function OtherRules({ others }: Pick<Fate, "others">) {
  return (
    <ul className="space-y-1.5 text-muted">
      {others.slice(0, MAX_OTHERS).map(({ rule, message }) => (
        <li key={rule.index}>
          <RuleLink {...rule} />
          <p>
            <Sentence>{message}</Sentence>
          </p>
        </li>
      ))}
      {others.length > MAX_OTHERS && (
        <li>and {others.length - MAX_OTHERS} more</li>
      )}
    </ul>
  );
}
