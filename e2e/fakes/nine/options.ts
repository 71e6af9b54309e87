export interface FakeNineOptions {
  project: string;
  /** Also the name of its default project. */
  organization: string;
  /** Whether the credentials reach the default project from another. */
  organizationAccess: boolean;
  /** A `viewer` may not write, or read Secrets. */
  role: "admin" | "viewer";
  /** A page is never longer, whatever `limit` asks for. */
  pageSize: number;
  /** In seconds. */
  tokenLifetime: number;
  /** Reads of an object that pass before its controller acts on a write. */
  readsUntilReady: number;
  /** Those that take new resources. */
  openLocations: string[];
  /** Custom host names whose DNS records are in place. */
  verifiedHosts: string[];
}

export const defaultOptions = (): FakeNineOptions => ({
  project: "acme",
  organization: "acme",
  organizationAccess: true,
  role: "admin",
  pageSize: 10,
  tokenLifetime: 300,
  readsUntilReady: 1,
  openLocations: ["nine-cz42", "nine-es34"],
  verifiedHosts: [],
});
