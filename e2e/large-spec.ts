import type { FileStorage } from "@/forms/file-storage/service";

/** A valid file-storage spec. The form's limits are 255 shares of 50 entries. */
export function largeFileStorage(shares: number, entries: number) {
  return {
    name: "large",
    zone: "fi-hel2",
    configured_status: "started",
    size_gib: 250,
    shares: Array.from({ length: shares }, (_, share) => ({
      name: `share-${share}`,
      path: `/data/share-${share}`,
      acl: Array.from({ length: entries }, (_, entry) => ({
        name: `client-${entry}`,
        target: `10.${share}.${entry}.0/24`,
        permission: entry % 5 === 0 ? "rw" : "ro",
      })),
    })),
  } satisfies FileStorage;
}
