import type { RunState } from "./schemas";

/** Documents are JSON text, times are ISO text, and flags are 0 or 1. */
export interface DeploymentTables {
  deployments: {
    id: string;
    workspaceId: string;
    name: string;
    creatorId: string;
    blueprint: string;
    /** Where its blueprint is from, with a snapshot; read it with `blueprintOf`. */
    origin: string;
    connection: string;
    environment: "dev" | "test" | "prod" | null;
    /** As they were last submitted, without defaults. */
    answers: string;
    /** The references whose secrets have been shown. */
    revealed: string;
    /** Its latest run. */
    runId: string | null;
    updatedAt: string;
  };
  runs: {
    id: string;
    deploymentId: string;
    action: "deploy" | "teardown";
    state: RunState;
    rollingBack: 0 | 1;
    /** Whose rights it writes with: whoever last set it going. */
    actorId: string;
    request: string;
    plan: string;
    approvers: string;
    /**
     * How many approvals its writes can count on. Null while it takes itself
     * back, which no rule holds up, as none holds up a change's own undoing.
     */
    allowance: number | null;
    failure: string | null;
    createdAt: string;
    approvedAt: string | null;
    finishedAt: string | null;
  };
  tasks: { runId: string; key: string; position: string; task: string };
  /** A resource that a deployment made, or added to. */
  holdings: {
    deploymentId: string;
    resourceId: string;
    /** Sorts after those of the resources that it depends on. */
    position: string;
    created: 0 | 1;
    /** What the blueprint last asked for. */
    spec: string;
    /** The resource before the deployment first touched it. */
    found: string;
  };
  /** The requests that had an Idempotency-Key, and were accepted. */
  deploymentRequests: {
    userId: string;
    key: string;
    digest: string;
    deploymentId: string;
  };
}
