import type { ComponentType } from "react";
import type { Settled } from "../editor/use-settled";

/** Shows something about the unsaved draft, which may not be valid. */
export type Insight = ComponentType<Settled>;

/** By the names that sections give as `tester` and `picture`. Each loads on use. */
export const INSIGHTS: Record<string, Insight> = {};
