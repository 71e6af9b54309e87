import dynamic from "next/dynamic";
import type { ComponentType, ReactNode } from "react";

/** By the names that sections give as `frame`. Each loads on use. */
export const FRAMES: Record<string, ComponentType<{ children: ReactNode }>> = {
  "deploio-layers": dynamic(() => import("../deploio/layers-frame")),
};
