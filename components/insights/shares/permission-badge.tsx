import type { Permission } from "@/forms/file-storage/access/tree";
import { Badge } from "@/components/ui/badge";

export function PermissionBadge({ permission }: { permission?: Permission }) {
  if (permission === "rw") return <Badge tone="accent">Read and write</Badge>;
  if (permission === "ro") return <Badge tone="good">Read-only</Badge>;
  return <Badge>No access</Badge>;
}
