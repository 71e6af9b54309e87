import { GitPullRequestArrow } from "lucide-react";
import { pageFrom, requireMember } from "@/app/visitor";
import { ChangeList } from "@/components/changes/change-list";
import { pagePath } from "@/components/paths";
import { ButtonLink } from "@/components/ui/button";
import { EmptyState, NextPage, Page } from "@/components/ui/page";
import { listChanges } from "@/lib/server/changes/changes";

export const metadata = { title: "Changes" };

export default async function ChangesPage({
  params,
  searchParams,
}: PageProps<"/w/[workspace]/changes">) {
  const { workspace } = await params;
  const access = await requireMember(workspace);
  const { items, next } = await listChanges(
    access,
    pageFrom(await searchParams),
  );
  return (
    <Page
      title="Changes"
      description="Everything that was applied or tried, from a form or the API."
    >
      {items.length > 0 ? (
        <ChangeList workspace={workspace} changes={items} />
      ) : (
        <EmptyState
          icon={GitPullRequestArrow}
          title="No changes yet"
          action={
            <ButtonLink href={pagePath(workspace, "new")}>
              Add a resource
            </ButtonLink>
          }
        >
          Each change shows here with its plan, and what became of every step.
        </EmptyState>
      )}
      <NextPage next={next} />
    </Page>
  );
}
