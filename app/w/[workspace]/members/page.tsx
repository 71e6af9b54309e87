import { pageFrom, requireMember } from "@/app/visitor";
import { ResetLinks } from "@/components/account/reset-links";
import { Invitations, InviteButton } from "@/components/members/invitations";
import { LeaveWorkspace } from "@/components/members/leave-workspace";
import { MemberList } from "@/components/members/member-list";
import { NextPage, Page } from "@/components/ui/page";
import { listInvitations } from "@/lib/server/members/invitations";
import { listMembers } from "@/lib/server/members/members";

export const metadata = { title: "Members" };

export default async function MembersPage({
  params,
  searchParams,
}: PageProps<"/w/[workspace]/members">) {
  const { workspace } = await params;
  const access = await requireMember(workspace);
  const { user } = access;
  const manages = access.role === "owner";
  const { items, next } = await listMembers(
    access,
    pageFrom(await searchParams),
  );
  const invitations = manages
    ? (await listInvitations(access, { limit: 1000 })).items
    : [];

  return (
    <Page
      title="Members"
      description={
        manages
          ? "Who may see this workspace, and what each may edit."
          : "Only an owner may invite people, or change roles and grants."
      }
      actions={manages && <InviteButton workspace={workspace} />}
    >
      <MemberList
        workspace={workspace}
        members={items}
        me={user.email}
        manages={manages}
      />
      <NextPage next={next} />
      {invitations.length > 0 && (
        <Invitations workspace={workspace} invitations={invitations} />
      )}
      {user.administrator && <ResetLinks />}
      <LeaveWorkspace workspace={workspace} />
    </Page>
  );
}
