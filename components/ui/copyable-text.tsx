"use client";

import { useRef } from "react";
import { CopyButton } from "./copy-button";

/** A short value that is meant to be pasted elsewhere. */
export function CopyableText({ children }: { children: string }) {
  const shown = useRef<HTMLSpanElement>(null);
  return (
    <span className="inline-flex max-w-full items-start gap-1">
      <span
        ref={shown}
        className="min-w-0 font-mono text-xs leading-5 wrap-break-word"
      >
        {children}
      </span>
      <CopyButton
        label={children}
        text={children}
        shownIn={shown}
        className="-my-1.5"
      />
    </span>
  );
}
