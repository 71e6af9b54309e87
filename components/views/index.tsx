import dynamic from "next/dynamic";
import type { ComponentType } from "react";

/** By the names that views give as `panel`. Each loads on use. */
export const PANELS: Record<string, ComponentType> = {
  status: dynamic(() => import("./status/status-panel")),
  "access-keys": dynamic(() => import("./object-storage/keys-panel")),
  "group-members": dynamic(() => import("./object-storage/members-panel")),
  connect: dynamic(() => import("./object-storage/connect-panel")),
  usage: dynamic(() => import("./object-storage/usage-panel")),
  "policy-versions": dynamic(() => import("./object-storage/versions-panel")),
  credentials: dynamic(() => import("./nine/credentials-panel")),
  nctl: dynamic(() => import("./nine/nctl-panel")),
};
