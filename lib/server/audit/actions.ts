/** Everything that the audit log records, with how it reads before its subject. */
export const AUDIT_ACTIONS = {
  "workspace.created": "created the workspace",
  "workspace.updated": "changed the settings of",
  "connection.created": "added the connection",
  "connection.updated": "edited the connection",
  "connection.rotated": "changed the credentials of",
  "connection.deleted": "removed the connection",
  "change.requested": "requested a change to",
  "change.applied": "applied a change to",
  "change.failed": "failed to apply a change to",
  "draft.discarded": "discarded the draft of",
  "drift.detected": "found drift in",
} as const;

export type AuditAction = keyof typeof AUDIT_ACTIONS;
