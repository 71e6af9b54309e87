import type { ColumnType, Generated } from "kysely";
import type { Role } from "@/forms/account/members";
import type { DeploymentTables } from "../deployments/tables";

/**
 * The tables, in types that SQLite and PostgreSQL share: times are ISO text,
 * flags are 0 or 1, and documents are JSON text.
 */
type Time = string;
type Flag = 0 | 1;
type JsonText = string;
/** better-auth needs real timestamps, which PostgreSQL returns as dates. */
type AuthTime = ColumnType<Time | Date, Time, Time>;

export interface Tables extends DeploymentTables {
  /** Facts about the installation, such as that it has been set up. */
  instance: { key: string; value: string };

  // These three belong to better-auth, as does `verification`.
  user: {
    id: string;
    name: string;
    email: string;
    emailVerified: boolean;
    createdAt: AuthTime;
    updatedAt: AuthTime;
    administrator: Flag;
  };
  account: {
    id: string;
    accountId: string;
    providerId: string;
    userId: string;
    password: string | null;
    createdAt: AuthTime;
    updatedAt: AuthTime;
  };
  session: { id: string; userId: string; token: string };

  /** Who a user is at an OpenID Connect provider. */
  identities: {
    issuer: string;
    subject: string;
    userId: string;
    /** Only to show. It is never used to find a user. */
    email: string | null;
    createdAt: Time;
  };

  tokens: {
    id: string;
    userId: string;
    name: string;
    hash: string;
    createdAt: Time;
    expiresAt: Time | null;
    usedAt: Time | null;
    scope: "read" | "write";
    /** The only workspace that it reaches. */
    workspaceId: string | null;
  };
  resets: { userId: string; hash: string; expiresAt: Time };
  attempts: { key: string; count: number; expiresAt: Time };

  workspaces: {
    id: string;
    name: string;
    provider: string;
    region: string | null;
    monitoring: Flag;
    approvalRule: JsonText | null;
    /** The number of its latest event. */
    sequence: Generated<number>;
    createdAt: Time;
  };
  /** Settings that are edited whole. Without a row, one is empty, at version 0. */
  workspaceDocuments: {
    workspaceId: string;
    name: "variables" | "defaults";
    version: number;
    content: JsonText;
  };
  members: { workspaceId: string; userId: string; role: Role };
  grants: {
    id: string;
    workspaceId: string;
    userId: string;
    type: "resource" | "kind" | "label";
    /** A resource's ID, a kind or `*`, or a label's key. */
    target: string;
    /** A label's value, or else empty. */
    value: string;
  };
  invitations: {
    id: string;
    workspaceId: string;
    inviterId: string;
    email: string;
    role: Role;
    editAll: Flag;
    hash: string;
    expiresAt: Time;
  };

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
  /** What specs refer to. `digest` finds a value's reference again. */
  secrets: { owner: string; reference: string; digest: string; sealed: string };
  /** The `local` provider's files, on PostgreSQL. */
  folders: {
    root: string;
    kind: string;
    name: string;
    version: string;
    /** Absent once removed, so that every replica removes its copy. */
    files: JsonText | null;
  };

  extensions: {
    id: string;
    workspaceId: string;
    /** `workspace`, `user:ID`, or `instance` for a snapshot of the folder's. */
    shelf: string;
    type: "blueprint" | "component" | "form" | "template";
    name: string;
    version: number;
    title: string;
    description: string;
    /** As its author wrote them, by name. */
    files: JsonText;
    definition: JsonText;
    authorId: string;
    createdAt: Time;
    /** When a later version replaced it, or it was removed. */
    retiredAt: Time | null;
  };

  resources: {
    id: string;
    workspaceId: string;
    connectionId: string;
    name: string;
    kind: string;
    /** The version of its form, if that is the workspace's own. */
    formId: string | null;
    remoteId: string;
    /** 0 while it is being created. */
    revision: number;
    summary: string;
    approvalRule: JsonText | null;
    warnings: Generated<number>;
    /** Those of its latest revision, which grants go by. */
    labels: Generated<JsonText>;
    drift: Generated<"none" | "drifted" | "missing" | "unreadable">;
    driftDetails: JsonText | null;
    checkedAt: Time;
    lastChangeId: string | null;
    updatedAt: Time;
    /** A removed resource keeps its row, so that its history survives. */
    removedAt: Time | null;
  };
  /** The settings of an application's uploaded `.deploio.yaml`, without secrets. */
  gitLayers: {
    resourceId: string;
    config: JsonText;
    authorId: string;
    createdAt: Time;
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
    state:
      | "awaiting-approval"
      | "rejected"
      | "withdrawn"
      | "running"
      | "applied"
      | "failed";
    authorId: string;
    note: string | null;
    plan: JsonText;
    /** What running it needs. Cleared once it has ended. */
    work: JsonText | null;
    /** What planning it again needs, for as long as it awaits approval. */
    request: JsonText | null;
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
  approvals: {
    changeId: string;
    userId: string;
    fingerprint: string;
    createdAt: Time;
  };
  comments: {
    id: string;
    changeId: string;
    authorId: string;
    pointer: string | null;
    text: string;
    createdAt: Time;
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
  webhooks: {
    id: string;
    workspaceId: string;
    name: string;
    events: JsonText;
    /** Sealed: the URL and the signing secrets. */
    secrets: string;
    allowPrivate: Flag;
    createdAt: Time;
    rotatedAt: Time | null;
  };
  deliveries: {
    id: string;
    webhookId: string;
    /** The `webhook-id`, which retries and redeliveries share. */
    messageId: string;
    event: string;
    payload: JsonText;
    state: "pending" | "delivered" | "failed";
    /** How many have begun. */
    attempts: number;
    /** When it may next be claimed. Absent once it has ended. */
    dueAt: Time | null;
    /** The outcome of the last attempt. Both are absent while one is under way. */
    status: number | null;
    error: string | null;
    createdAt: Time;
  };

  drafts: {
    id: string;
    resourceId: string;
    baseRevision: number;
    /** Edits address a form's structure, so they stay with its version. */
    formId: string | null;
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

  wizardDrafts: {
    id: string;
    deploymentId: string;
    /** Edits address its inputs, so they stay with it as it was. */
    blueprint: JsonText;
    /** The deployment's answers and environment when the draft began. */
    base: JsonText;
    sequence: number;
    closedAt: Time | null;
  };
  wizardEdits: Tables["edits"];
}
