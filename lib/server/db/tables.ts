import type { Generated } from "kysely";

/**
 * The tables, in types that SQLite and PostgreSQL share: times are ISO text,
 * flags are 0 or 1, and documents are JSON text.
 */
type Time = string;
type Flag = 0 | 1;
type JsonText = string;

export interface Tables {
  /** Facts about the installation, such as that it has been set up. */
  instance: { key: string; value: string };

  // These two belong to better-auth, as do `session` and `verification`.
  user: {
    id: string;
    name: string;
    email: string;
    emailVerified: boolean;
    createdAt: Time;
    updatedAt: Time;
    administrator: Flag;
  };
  account: {
    id: string;
    accountId: string;
    providerId: string;
    userId: string;
    password: string | null;
    createdAt: Time;
    updatedAt: Time;
  };

  tokens: {
    id: string;
    userId: string;
    name: string;
    hash: string;
    createdAt: Time;
    expiresAt: Time | null;
    usedAt: Time | null;
  };
  attempts: { key: string; count: number; expiresAt: Time };

  workspaces: {
    id: string;
    name: string;
    provider: string;
    region: string | null;
    monitoring: Flag;
    /** The number of its latest event. */
    sequence: Generated<number>;
    createdAt: Time;
  };
  members: { workspaceId: string; userId: string; role: "owner" };

  connections: {
    id: string;
    workspaceId: string;
    name: string;
    provider: string;
    settings: JsonText;
    secrets: string;
    allowPrivate: Flag;
    createdAt: Time;
    secretsChangedAt: Time;
  };

  resources: {
    id: string;
    workspaceId: string;
    connectionId: string;
    name: string;
    kind: string;
    remoteId: string;
    /** 0 while it is being created. */
    revision: number;
    summary: string;
    warnings: Generated<number>;
    drift: Generated<"none" | "drifted" | "missing" | "unreadable">;
    driftDetails: JsonText | null;
    checkedAt: Time;
    lastChangeId: string | null;
    updatedAt: Time;
    /** A removed resource keeps its row, so that its history survives. */
    removedAt: Time | null;
  };
  revisions: {
    resourceId: string;
    revision: number;
    spec: JsonText;
    patch: JsonText;
    authorId: string;
    note: string | null;
    changeId: string;
    createdAt: Time;
  };

  changes: {
    id: string;
    workspaceId: string;
    resourceId: string;
    action: "create" | "update" | "delete";
    state: "running" | "applied" | "failed";
    authorId: string;
    note: string | null;
    plan: JsonText;
    /** What running it needs. Cleared once it has ended. */
    work: JsonText | null;
    failure: JsonText | null;
    /** The resource's revision once it was applied. */
    revision: number | null;
    idempotencyKey: string | null;
    requestHash: string | null;
    createdAt: Time;
    finishedAt: Time | null;
  };
  journal: {
    changeId: string;
    position: number;
    state: string;
    remark: string | null;
  };
  leases: { key: string; holder: string; expiresAt: Time };

  events: {
    workspaceId: string;
    sequence: number;
    createdAt: Time;
    event: JsonText;
  };
  audit: {
    id: string;
    /** Absent for what concerns the whole instance. */
    workspaceId: string | null;
    createdAt: Time;
    /** An e-mail address. Absent when Formwork itself acted. */
    actor: string | null;
    action: string;
    subject: string;
    details: JsonText;
  };

  drafts: {
    id: string;
    resourceId: string;
    baseRevision: number;
    /** The number of edits so far, which is also the last one's number. */
    sequence: number;
    closedAt: Time | null;
  };
  edits: {
    draftId: string;
    sequence: number;
    id: string;
    authorId: string;
    edit: JsonText;
    createdAt: Time;
  };
}
