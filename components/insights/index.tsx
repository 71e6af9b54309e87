import dynamic from "next/dynamic";
import type { ComponentType } from "react";
import type { Settled } from "../editor/use-settled";

/** Shows something about the unsaved draft, which may not be valid. */
export type Insight = ComponentType<Settled>;

/** By the names that sections give as `tester`, `picture` and `drawing`. Each loads on use. */
export const INSIGHTS: Record<string, Insight> = {
  cors: dynamic(() => import("./cors/tester").then((m) => m.CorsTester), {
    ssr: false,
  }),
  "lifecycle-tester": dynamic(
    () => import("./lifecycle/tester").then((m) => m.LifecycleTester),
    { ssr: false },
  ),
  "lifecycle-timeline": dynamic(
    () => import("./lifecycle/timeline").then((m) => m.LifecycleTimeline),
    { ssr: false },
  ),
  "bucket-access": dynamic(() =>
    import("./bucket-access/access-table").then((m) => m.AccessTable),
  ),
  "deploio-effective": dynamic(() => import("../deploio/effective"), {
    ssr: false,
  }),
  "provisioning-layers": dynamic(
    () => import("../provisioning/layers-editor"),
    { ssr: false },
  ),
  "provisioning-variables": dynamic(
    () => import("../provisioning/variables-editor"),
    { ssr: false },
  ),
  "provisioning-comparison": dynamic(
    () => import("../provisioning/environments"),
    { ssr: false },
  ),
  "share-access": dynamic(() => import("./shares/access-tester"), {
    ssr: false,
  }),
  "share-matrix": dynamic(() => import("./shares/access-matrix"), {
    ssr: false,
  }),
};
