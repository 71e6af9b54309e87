"use client";

import { clsx } from "clsx";
import { ArrowRight, ArrowUpDown, Minus, Pencil, Plus } from "lucide-react";
import { useState, type ComponentType, type ReactNode } from "react";
import type { DescribedDifference } from "@/lib/schema/describe";
import { Sentence } from "../ui/sentence";

const ACTIONS = {
  add: { Icon: Plus, label: "Add", colour: "bg-good-soft text-good" },
  remove: { Icon: Minus, label: "Remove", colour: "bg-loss-soft text-loss" },
  change: {
    Icon: Pencil,
    label: "Change",
    colour: "bg-accent-soft text-accent",
  },
  reorder: {
    Icon: ArrowUpDown,
    label: "Reorder",
    colour: "bg-accent-soft text-accent",
  },
};

const MORE = 200;

export function Differences({
  differences,
  limit = 50,
  Footer,
}: {
  differences: DescribedDifference[];
  limit?: number;
  /** Shown once under the differences at each pointer. */
  Footer?: ComponentType<DescribedDifference>;
}) {
  const [shown, setShown] = useState(limit);
  const hidden = differences.length - shown;
  return (
    <ul className="space-y-2.5 text-sm">
      {differences.slice(0, shown).map((difference, index) => (
        <Difference key={index} {...difference}>
          {Footer && differences[index + 1]?.pointer !== difference.pointer && (
            <Footer {...difference} />
          )}
        </Difference>
      ))}
      {hidden > 0 && (
        <li>
          <button
            className="link min-h-6"
            onClick={() => setShown(shown + MORE)}
          >
            Show{" "}
            {hidden > MORE
              ? `${MORE} of ${hidden.toLocaleString("en")}`
              : hidden}{" "}
            more
          </button>
        </li>
      )}
    </ul>
  );
}

function Difference({
  action,
  trail,
  before,
  after,
  children,
}: DescribedDifference & { children: ReactNode }) {
  const { Icon, label, colour } = ACTIONS[action];
  return (
    <li className="flex gap-2.5">
      <span
        role="img"
        aria-label={label}
        title={label}
        className={clsx(
          "mt-0.5 grid size-5 shrink-0 place-items-center rounded",
          colour,
        )}
      >
        <Icon className="size-3" />
      </span>
      <div className="min-w-0 flex-1 wrap-anywhere">
        <p className="text-xs leading-5 text-muted">
          {trail.filter(Boolean).join(" › ")}
        </p>
        <p>
          {before !== undefined && (
            <span
              className={clsx(
                "text-muted",
                action === "remove" && "line-through",
              )}
            >
              <Sentence>{before}</Sentence>
            </span>
          )}
          {before !== undefined && after !== undefined && (
            <ArrowRight
              role="img"
              aria-hidden={false}
              aria-label="becomes"
              className="mx-1.5 inline size-3.5 text-muted"
            />
          )}
          {after !== undefined && <Sentence>{after}</Sentence>}
        </p>
        {children}
      </div>
    </li>
  );
}
