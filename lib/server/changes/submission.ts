import type { JsonObject } from "@/lib/patch/json";
import type { Step } from "@/lib/providers/provider";
import type { Survey } from "@/lib/schema/survey";
import type { DraftPosition } from "../drafts/advance";
import type { Change, Plan } from "./schemas";

/** How long a request waits for its turn, and by default for its outcome. */
export const PATIENCE = 20_000;

/** The IDs of the conflicts that were settled for each side. */
export interface Choices {
  mine?: string[];
  theirs?: string[];
}

/** How a caller wants a change to be made. */
export interface Submission extends Choices {
  dryRun?: boolean;
  /** The resource's name, typed in to allow destroying data. */
  confirm?: string;
  /** The fingerprint of the plan that was reviewed. */
  plan?: string;
  note?: string;
  ifMatch?: string;
  draft?: DraftPosition;
  idempotency?: { key: string; requestHash: string };
  /**
   * For a part of a deployment, which is approved as a whole. It throws unless
   * the plan is what was reviewed, and has the approvals that it needs.
   */
  vouch?(planned: Planned, approvalsNeeded: number): Promise<void>;
  /** How long to wait for the change to end, in milliseconds. */
  wait?: number;
}

/** All that running a change needs, so that any process can take it over. */
export interface Work {
  /** Absent when the resource is removed. */
  spec?: JsonObject;
  steps: Step[];
  draft?: DraftPosition;
}

export interface Planned extends Work {
  action: Change["action"];
  plan: Plan;
  /** The live state that an update starts from. */
  current?: JsonObject;
  /** Live state and the record already are what was asked for. */
  idle?: boolean;
  /** How to count what it deletes, if that can be done. */
  survey?: Survey;
}

export type Outcome =
  | { type: "planned"; plan: Plan }
  | { type: "unchanged"; resourceId: string }
  | { type: "submitted"; resourceId: string; change: Change };
