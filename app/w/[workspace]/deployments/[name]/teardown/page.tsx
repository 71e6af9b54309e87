import { orNotFound, requireMember } from "@/app/visitor";
import { Teardown } from "@/components/deployments/teardown";
import { Notice } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { standingOf } from "@/lib/server/deployments/standing";

export const metadata = { title: "Tear down" };

export default async function TeardownPage({
  params,
}: PageProps<"/w/[workspace]/deployments/[name]/teardown">) {
  const { workspace, name } = await params;
  const access = await requireMember(workspace);
  const { cannotEdit } = await orNotFound(standingOf(access, name));
  return (
    <Page
      narrow
      title={`Tear down ${name}`}
      description="What it made is deleted, last first, in the order below. What it only added to loses those additions, and its outputs and files go. A teardown cannot be rolled back."
    >
      {cannotEdit ? (
        <Notice tone="neutral">{cannotEdit}</Notice>
      ) : (
        <Teardown workspace={workspace} name={name} />
      )}
    </Page>
  );
}
