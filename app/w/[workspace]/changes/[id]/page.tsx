import { orNotFound, requireMember } from "@/app/visitor";
import { ChangeDetails } from "@/components/changes/change-details";
import { changeTitle } from "@/components/changes/change-list";
import { pagePath } from "@/components/paths";
import { ButtonLink } from "@/components/ui/button";
import { Page } from "@/components/ui/page";
import { Time } from "@/components/ui/time";
import { mayDecide } from "@/lib/server/approvals/decide";
import { getChange } from "@/lib/server/changes/changes";

export const metadata = { title: "Change" };

export default async function ChangePage({
  params,
}: PageProps<"/w/[workspace]/changes/[id]">) {
  const { workspace, id } = await params;
  const access = await requireMember(workspace);
  const change = await orNotFound(getChange(access, id));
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
        (action === "update" ||
          (action === "create" && change.state === "applied")) && (
          <ButtonLink href={pagePath(workspace, "resources", resource)}>
            Open the resource
          </ButtonLink>
        )
      }
    >
      <ChangeDetails
        workspace={workspace}
        change={change}
        me={access.user.email}
        mayDecide={await mayDecide(access, id)}
      />
    </Page>
  );
}
