import dynamic from "next/dynamic";
import type { ComponentType } from "react";

/** By the names that views give as `panel`. Each loads on use. */
export const PANELS: Record<string, ComponentType> = {
  status: dynamic(() => import("./status/status-panel")),
};
