import { NewPasswordForm } from "@/components/account/new-password-form";
import { Doorway } from "@/components/shell/doorway";
import { ButtonLink } from "@/components/ui/button";
import { findReset } from "@/lib/server/auth/resets";

export const metadata = { title: "Set a new password" };

export default async function ResetPage({ searchParams }: PageProps<"/reset">) {
  const token = String((await searchParams).token ?? "");
  const user = await findReset(token);
  if (!user) {
    return (
      <Doorway
        title="This link no longer works"
        description="It has expired or has been used. Ask an administrator for a new one."
      >
        <ButtonLink href="/sign-in">Sign in</ButtonLink>
      </Doorway>
    );
  }
  return (
    <Doorway
      title="Set a new password"
      description={`For ${user.email}. It signs you out everywhere else.`}
    >
      <NewPasswordForm
        email={user.email}
        method="PUT"
        path={`/password?${new URLSearchParams({ token })}`}
        submitLabel="Set password"
        next="/"
      />
    </Doorway>
  );
}
