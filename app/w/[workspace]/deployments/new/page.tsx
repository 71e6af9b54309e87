import { requireMember } from "@/app/visitor";
import { ProviderModules } from "@/components/connections/provider-modules";
import { NotAllowed } from "@/components/members/not-allowed";
import { Page } from "@/components/ui/page";
import { Sentence } from "@/components/ui/sentence";
import {
  BlueprintChoice,
  NewDeployment,
} from "@/components/wizard/new-deployment";
import { outlinesOf } from "@/forms/connections/modules";
import { fitsProvider } from "@/lib/blueprints/providers";
import { listBlueprints } from "@/lib/server/blueprints/find";
import { listConnections } from "@/lib/server/connections/connections";
import { hasRole } from "@/lib/server/members/rights";

export const metadata = { title: "New deployment" };

export default async function NewDeploymentPage({
  params,
  searchParams,
}: PageProps<"/w/[workspace]/deployments/new">) {
  const access = await requireMember((await params).workspace);
  const { name: workspace, provider: usual } = access.workspace;
  if (!hasRole(access, "editor")) {
    const reason = "A viewer may not begin a deployment";
    return <NotAllowed {...{ workspace, reason }} title={metadata.title} />;
  }

  const blueprints = await listBlueprints(access);
  const { blueprint: wanted } = await searchParams;
  const blueprint = blueprints.find(({ name }) => name === wanted);
  if (!blueprint) {
    return (
      <Page
        title="What do you need?"
        description="Each blueprint asks a few questions, and shows its whole plan before anything changes."
      >
        <BlueprintChoice blueprints={blueprints} />
      </Page>
    );
  }

  const { items } = await listConnections(access, { limit: 1000 });
  const connections = items
    .filter(({ provider }) => fitsProvider(blueprint, provider))
    .map(({ name, provider }) => ({ name, provider }))
    .sort(
      (a, b) => Number(b.provider === usual) - Number(a.provider === usual),
    );
  return (
    <Page
      narrow
      title={blueprint.title}
      description={<Sentence>{blueprint.description}</Sentence>}
    >
      <ProviderModules outlines={outlinesOf(connections)}>
        <NewDeployment {...{ workspace, blueprint, connections }} />
      </ProviderModules>
    </Page>
  );
}
