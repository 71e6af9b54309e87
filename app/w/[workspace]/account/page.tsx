import { requireMember } from "@/app/visitor";
import { PasswordForm } from "@/components/account/password-form";
import { Tokens } from "@/components/account/tokens";
import { Page, Panel } from "@/components/ui/page";

export const metadata = { title: "Your account" };

export default async function AccountPage({
  params,
}: PageProps<"/w/[workspace]/account">) {
  const { user } = await requireMember((await params).workspace);
  return (
    <Page narrow title="Your account" description={user.email}>
      <Tokens />
      <Panel
        title="Password"
        description="Changing it signs you out everywhere else."
      >
        <PasswordForm />
      </Panel>
    </Page>
  );
}
