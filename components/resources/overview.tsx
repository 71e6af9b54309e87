import { clsx } from "clsx";
import Link from "next/link";
import type {
  Concern,
  Overview as Counts,
} from "@/lib/server/resources/overview";
import { pagePath } from "../paths";
import { TONES } from "../ui/tone";

const CARDS = [
  {
    concern: "drift",
    title: "Drifted",
    tone: "warning",
    calm: "Nothing has drifted",
  },
  {
    concern: "failure",
    title: "Last change failed",
    tone: "error",
    calm: "No failed changes",
  },
  {
    concern: "warnings",
    title: "With open warnings",
    tone: "warning",
    calm: "No open warnings",
  },
] as const;

/** How many resources need attention. Each count filters the list. */
export function Overview({
  workspace,
  counts,
  current,
}: {
  workspace: string;
  counts: Counts;
  current?: Concern;
}) {
  return (
    <nav
      aria-label="Needs attention"
      className="grid gap-2 sm:grid-cols-3 sm:gap-3"
    >
      {CARDS.map(({ concern, title, tone, calm }) => {
        const amount = counts[concern];
        const { Icon, text } = TONES[amount > 0 ? tone : "good"];
        const chosen = concern === current;
        return (
          <Link
            key={concern}
            href={pagePath(workspace) + (chosen ? "" : `?concern=${concern}`)}
            prefetch={false}
            aria-current={chosen || undefined}
            className="card flex h-12 items-center gap-2.5 px-4 text-sm hover:bg-canvas aria-[current]:border-accent aria-[current]:bg-accent-soft"
          >
            <Icon className={text} />
            <span
              className={clsx(
                "flex-1",
                amount > 0 ? "font-medium" : "text-muted",
              )}
            >
              {amount > 0 ? title : calm}
            </span>{" "}
            {amount > 0 && (
              <span
                className={clsx("text-lg font-semibold tabular-nums", text)}
              >
                {amount}
              </span>
            )}
          </Link>
        );
      })}
    </nav>
  );
}
