"use client";

import type { ReactNode } from "react";
import { knownModules, type ModuleOutline } from "@/forms/connections/modules";

/** Lets `connectionFormFor` find these modules in the browser, as on the server. */
export function ProviderModules({
  outlines,
  children,
}: {
  outlines: ModuleOutline[];
  children: ReactNode;
}) {
  // Children need them in their first render, so an effect would be too late.
  for (const outline of outlines) {
    const known = JSON.stringify(knownModules().get(outline.name));
    if (known === JSON.stringify(outline)) continue;
    knownModules().set(outline.name, outline);
  }
  return children;
}
