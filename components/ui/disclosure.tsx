"use client";

import { ChevronRight } from "lucide-react";
import { useState, type ReactNode } from "react";

/** Its content is rendered only while it is open. */
export function Disclosure({
  title,
  children,
}: {
  title: string;
  children: ReactNode;
}) {
  const [open, setOpen] = useState(false);
  return (
    <details onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary className="flex min-h-6 list-none items-center gap-1 text-sm font-medium">
        <ChevronRight
          className={open ? "rotate-90 text-muted" : "text-muted"}
        />
        {title}
      </summary>
      {open && <div className="mt-2">{children}</div>}
    </details>
  );
}
