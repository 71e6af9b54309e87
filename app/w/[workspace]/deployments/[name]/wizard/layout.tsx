import { orNotFound, requireMember } from "@/app/visitor";
import { pagePath } from "@/components/paths";
import { ButtonLink } from "@/components/ui/button";
import { ProblemNotice } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { Wizard } from "@/components/wizard/wizard";
import { WizardProvider } from "@/components/wizard/wizard-context";
import { getDeploymentRow } from "@/lib/server/deployments/rows";
import { Problem } from "@/lib/server/problem";
import { asRefusal, openingOf } from "@/lib/server/wizard/opening";

type Props = LayoutProps<"/w/[workspace]/deployments/[name]/wizard">;

export async function generateMetadata({ params }: Props) {
  return { title: (await params).name };
}

export default async function WizardLayout({ params, children }: Props) {
  const { workspace, name } = await params;
  const access = await requireMember(workspace);
  const deployment = await orNotFound(getDeploymentRow(access, name));
  const opening = await openingOf(access, deployment).catch(asRefusal);
  if (opening instanceof Problem) {
    return (
      <Page narrow title={name} description="Its wizard cannot be opened.">
        <ProblemNotice problem={opening.body} />
        <ButtonLink href={pagePath(workspace, "deployments")}>
          See all deployments
        </ButtonLink>
      </Page>
    );
  }
  return (
    <WizardProvider
      key={`${deployment.id} ${opening.draft.form}`}
      workspace={workspace}
      me={access.user.email}
      openingJson={JSON.stringify(opening)}
    >
      <Wizard />
      {children}
    </WizardProvider>
  );
}
