import { GitPullRequestArrow } from "lucide-react";
import { pageFrom, requireMember } from "@/app/visitor";
import { ChangeList } from "@/components/changes/change-list";
import { pagePath } from "@/components/paths";
import { ButtonLink } from "@/components/ui/button";
import { EmptyState, NextPage, Page } from "@/components/ui/page";
import { listChanges } from "@/lib/server/changes/changes";
import { hasRole } from "@/lib/server/members/rights";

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
  const queue = await listChanges(access, {
    limit: 200,
    state: "awaiting-approval",
  });
  return (
    <Page
      title="Changes"
      description="Everything that was applied or tried, from a form or the API."
    >
      {queue.items.length > 0 && (
        <>
          <h2 className="mb-2 font-semibold">Awaiting approval</h2>
          <ChangeList
            label="Awaiting approval"
            workspace={workspace}
            changes={queue.items}
          />
          <h2 className="mb-2 font-semibold">All changes</h2>
        </>
      )}
      {items.length > 0 ? (
        <ChangeList label="Changes" workspace={workspace} changes={items} />
      ) : (
        <EmptyState
          icon={GitPullRequestArrow}
          title="No changes yet"
          action={
            hasRole(access, "editor") && (
              <ButtonLink href={pagePath(workspace, "new")}>
                Add a resource
              </ButtonLink>
            )
          }
        >
          Each change shows here with its plan, and what became of every step.
        </EmptyState>
      )}
      <NextPage next={next} />
    </Page>
  );
}
