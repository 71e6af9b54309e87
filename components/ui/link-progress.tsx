"use client";

import { LoaderCircle } from "lucide-react";
import { useLinkStatus } from "next/link";

/** Inside a link, spins while the page that it leads to is loading. */
export function LinkProgress() {
  return (
    useLinkStatus().pending && (
      <LoaderCircle className="ml-1.5 inline size-3.5 text-muted motion-safe:animate-spin" />
    )
  );
}
