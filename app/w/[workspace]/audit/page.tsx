import Link from "next/link";
import { requireMember } from "@/app/visitor";
import { AuditLog } from "@/components/audit/audit-log";
import { apiPath, pagePath } from "@/components/paths";
import { Notice } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { viewOf } from "./view";

export const metadata = { title: "Audit log" };

export default async function AuditPage({
  params,
  searchParams,
}: PageProps<"/w/[workspace]/audit">) {
  const { workspace } = await params;
  const access = await requireMember(workspace);
  const description = (
    <>
      Who did what in this workspace. Times are in UTC.{" "}
      {access.user.administrator && (
        <Link href={pagePath(workspace, "audit", "instance")} className="link">
          Open the instance log
        </Link>
      )}
    </>
  );

  if (access.role !== "owner") {
    return (
      <Page title="Audit log" description={description}>
        <Notice tone="neutral">
          Only an owner of this workspace may read its audit log.
        </Notice>
      </Page>
    );
  }
  return (
    <AuditLog
      title="Audit log"
      description={description}
      workspace={workspace}
      path={apiPath(workspace, "audit")}
      {...await viewOf(access, await searchParams)}
    />
  );
}
