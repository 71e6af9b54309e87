import { notFound } from "next/navigation";
import { requireMember } from "@/app/visitor";
import { AuditLog } from "@/components/audit/audit-log";
import { instanceLog } from "@/lib/server/audit/list";
import { viewOf } from "../view";

export const metadata = { title: "Instance log" };

export default async function InstanceLogPage({
  params,
  searchParams,
}: PageProps<"/w/[workspace]/audit/instance">) {
  const { workspace } = await params;
  const { user } = await requireMember(workspace);
  if (!user.administrator) notFound();
  return (
    <AuditLog
      title="Instance log"
      description="Sign-ins, passwords and tokens of every account. Times are in UTC."
      workspace={workspace}
      path="/audit"
      {...await viewOf(instanceLog(user), await searchParams)}
    />
  );
}
