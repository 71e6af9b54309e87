import { orNotFound, pageFrom, requireMember } from "@/app/visitor";
import { DeploymentPage } from "@/components/deployments/deployment-page";
import { EarlierRuns } from "@/components/deployments/run-list";
import { NextPage } from "@/components/ui/page";
import { getDeployment, listRuns } from "@/lib/server/deployments/read";
import { standingOf } from "@/lib/server/deployments/standing";

type Props = PageProps<"/w/[workspace]/deployments/[name]">;

export async function generateMetadata({ params }: Props) {
  return { title: (await params).name };
}

export default async function Deployment({ params, searchParams }: Props) {
  const { workspace, name } = await params;
  const access = await requireMember(workspace);
  const deployment = await orNotFound(getDeployment(access, name));
  const page = pageFrom(await searchParams, 20);
  const { items, next } = await orNotFound(listRuns(access, name, page));
  return (
    <DeploymentPage
      key={name}
      workspace={workspace}
      initial={deployment}
      standing={await orNotFound(standingOf(access, name))}
    >
      <EarlierRuns
        workspace={workspace}
        name={name}
        runs={items.filter(({ id }) => id !== deployment.run?.id)}
      />
      <NextPage next={next} />
    </DeploymentPage>
  );
}
