import { ChevronLeft, ChevronRight } from "lucide-react";
import { useState } from "react";
import { IconButton } from "@/components/ui/button";

/** One page of `items`. It goes back to the first when `search` changes. */
export function usePage<T>(items: T[], size: number, search: string) {
  const [chosen, setChosen] = useState({ search, page: 0 });
  const last = Math.max(0, Math.ceil(items.length / size) - 1);
  const page = chosen.search === search ? Math.min(chosen.page, last) : 0;
  const start = page * size;
  return {
    shown: items.slice(start, start + size),
    start,
    total: items.length,
    turn: (by: number) =>
      setChosen({ search, page: Math.max(0, Math.min(page + by, last)) }),
  };
}

export function Pager({
  noun,
  page: { shown, start, total, turn },
}: {
  noun: string;
  page: ReturnType<typeof usePage>;
}) {
  if (shown.length === total) return null;
  const end = start + shown.length;
  const [from, to, all] = [start + 1, end, total].map((number) =>
    number.toLocaleString("en"),
  );
  return (
    <div className="flex items-center text-sm text-muted tabular-nums">
      <IconButton
        label={`Previous ${noun}`}
        aria-disabled={start === 0}
        onClick={() => turn(-1)}
      >
        <ChevronLeft />
      </IconButton>
      <span aria-live="polite">
        {from}–{to} of {all} {noun}
      </span>
      <IconButton
        label={`Next ${noun}`}
        aria-disabled={end === total}
        onClick={() => turn(1)}
      >
        <ChevronRight />
      </IconButton>
    </div>
  );
}
