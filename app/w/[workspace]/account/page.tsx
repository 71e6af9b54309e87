import { SingleSignOnPanel } from "@/app/single-sign-on";
import { requireMember } from "@/app/visitor";
import { PasswordForm } from "@/components/account/password-form";
import { Tokens } from "@/components/account/tokens";
import { Page, Panel } from "@/components/ui/page";
import { hasPassword } from "@/lib/server/auth/users";
import { listWorkspaces } from "@/lib/server/workspaces/workspaces";

export const metadata = { title: "Your account" };

export default async function AccountPage({
  params,
  searchParams,
}: PageProps<"/w/[workspace]/account">) {
  const { user } = await requireMember((await params).workspace);
  const { items } = await listWorkspaces(user, { limit: 200 });
  return (
    <Page narrow title="Your account" description={user.email}>
      <Tokens workspaces={items.map(({ name }) => name)} />
      <SingleSignOnPanel user={user} refused={(await searchParams).refused} />
      {(await hasPassword(user)) ? (
        <Panel
          title="Password"
          description="Changing it signs you out everywhere else."
        >
          <PasswordForm />
        </Panel>
      ) : (
        <Panel
          title="Password"
          description="You have none. To set one, ask an administrator for a password-reset link."
        />
      )}
    </Page>
  );
}
