"use client";

import { useRef } from "react";
import { CopyButton } from "./copy-button";

/** Laying out more than this would stall the page. Copying takes all of it. */
const MAX_SHOWN = 20_000;

export function CodeBlock({
  label,
  children,
}: {
  label: string;
  children: string;
}) {
  const block = useRef<HTMLPreElement>(null);

  return (
    <div className="relative min-w-0">
      <pre
        ref={block}
        role="group"
        aria-label={label}
        tabIndex={0}
        className="max-h-96 overflow-auto rounded-md bg-sunken p-3 pr-11 text-xs leading-5"
      >
        {children.slice(0, MAX_SHOWN)}
        {children.length > MAX_SHOWN && "\n… (copy it to get the rest)"}
      </pre>
      <CopyButton
        label={label}
        text={children}
        shownIn={block}
        className="absolute top-1.5 right-1.5 bg-sunken"
      />
    </div>
  );
}
