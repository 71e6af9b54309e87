import type { Consequence } from "@/lib/schema/form";
import { Notice } from "../ui/notice";
import { Sentence } from "../ui/sentence";

const EFFECTS = [
  { effect: "destroys", tone: "loss", title: "Destroys data" },
  { effect: "locks-out", tone: "loss", title: "Locks the owner out" },
  { effect: "widens", tone: "warning", title: "Widens access" },
  { effect: "narrows", tone: "accent", title: "Takes access away" },
  { effect: "notice", tone: "neutral", title: "Good to know" },
] as const;

export function Consequences({
  consequences,
  limit = Infinity,
}: {
  consequences: Pick<Consequence, "effect" | "message">[];
  limit?: number;
}) {
  return EFFECTS.map(({ effect, tone, title }) => {
    const items = consequences.filter((item) => item.effect === effect);
    if (items.length === 0) return null;
    return (
      <Notice key={effect} tone={tone} title={title}>
        <ul className="space-y-1">
          {items.slice(0, limit).map(({ message }, index) => (
            <li key={index}>
              <Sentence>{message}</Sentence>
            </li>
          ))}
          {items.length > limit && (
            <li>and {items.length - limit} more, listed in the review</li>
          )}
        </ul>
      </Notice>
    );
  });
}
