import { orNotFound, requireMember } from "@/app/visitor";
import { ChangeDetails } from "@/components/changes/change-details";
import { changeTitle } from "@/components/changes/change-list";
import { pagePath } from "@/components/paths";
import { ButtonLink } from "@/components/ui/button";
import { Page } from "@/components/ui/page";
import { Time } from "@/components/ui/time";
import { getChange } from "@/lib/server/changes/changes";

export const metadata = { title: "Change" };

export default async function ChangePage({
  params,
}: PageProps<"/w/[workspace]/changes/[id]">) {
  const { workspace, id } = await params;
  const change = await orNotFound(
    getChange(await requireMember(workspace), id),
  );
  const { author, createdAt, note, action, resource } = change;
  return (
    <Page
      narrow
      title={changeTitle(change)}
      description={
        <>
          {author} · <Time value={createdAt} />
          {note && ` · ${note}`}
        </>
      }
      actions={
        action !== "delete" && (
          <ButtonLink href={pagePath(workspace, "resources", resource)}>
            Open the resource
          </ButtonLink>
        )
      }
    >
      <ChangeDetails workspace={workspace} change={change} />
    </Page>
  );
}
