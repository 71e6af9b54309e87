"use client";

import { Check, Copy } from "lucide-react";
import { useState, type RefObject } from "react";
import { IconButton } from "./button";

export function CopyButton({
  label,
  text,
  shownIn,
  className,
}: {
  label: string;
  text: string;
  shownIn: RefObject<HTMLElement | null>;
  className?: string;
}) {
  const [copied, setCopied] = useState<string>();

  async function copy() {
    try {
      await navigator.clipboard.writeText(text);
      setCopied(text);
    } catch {
      // Pages on plain HTTP have no clipboard, so leave it ready for Ctrl+C.
      if (shownIn.current) getSelection()?.selectAllChildren(shownIn.current);
    }
  }

  return (
    <IconButton
      label={copied === text ? "Copied" : `Copy ${label}`}
      className={className}
      onClick={copy}
    >
      {copied === text ? <Check /> : <Copy />}
    </IconButton>
  );
}
