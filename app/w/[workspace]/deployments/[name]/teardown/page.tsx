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
      description="This deletes what the deployment made, last first, and removes what it added to other resources. It cannot be rolled back."
    >
      {cannotEdit ? (
        <Notice tone="neutral">{cannotEdit}</Notice>
      ) : (
        <Teardown workspace={workspace} name={name} />
      )}
    </Page>
  );
}
