/**
 * Who is in a resource's groups, where the provider can be told but not asked.
 * What cannot be read back is no part of a spec.
 */
export interface GroupMembers {
  add(id: string, group: string, username: string): Promise<void>;
  /** A user who is no member is no failure. */
  remove(id: string, group: string, username: string): Promise<void>;
}
