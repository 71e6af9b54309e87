"use client";

import { Check, Copy } from "lucide-react";
import { useRef, useState } from "react";
import { IconButton } from "./button";

/** Laying out more than this would stall the page. Copying takes all of it. */
const MAX_SHOWN = 20_000;

export function CodeBlock({
  label,
  children,
}: {
  label: string;
  children: string;
}) {
  const [copied, setCopied] = useState<string>();
  const block = useRef<HTMLPreElement>(null);

  async function copy() {
    try {
      await navigator.clipboard.writeText(children);
      setCopied(children);
    } catch {
      // Pages on plain HTTP have no clipboard, so leave it ready for Ctrl+C.
      if (block.current) getSelection()?.selectAllChildren(block.current);
    }
  }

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
      <IconButton
        label={copied === children ? "Copied" : `Copy ${label}`}
        className="absolute top-1.5 right-1.5 bg-sunken"
        onClick={copy}
      >
        {copied === children ? <Check /> : <Copy />}
      </IconButton>
    </div>
  );
}
