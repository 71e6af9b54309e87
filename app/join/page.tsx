import { headers } from "next/headers";
import { SingleSignOn } from "@/app/single-sign-on";
import { NewPasswordForm } from "@/components/account/new-password-form";
import { AcceptInvitation } from "@/components/members/accept-invitation";
import { pagePath } from "@/components/paths";
import { Doorway } from "@/components/shell/doorway";
import { ButtonLink } from "@/components/ui/button";
import { A_ROLE } from "@/forms/account/members";
import { identify } from "@/lib/server/auth/authenticate";
import { findUserByEmail } from "@/lib/server/auth/users";
import { findInvitation } from "@/lib/server/members/join";

export const metadata = { title: "Join a workspace" };

export default async function JoinPage({ searchParams }: PageProps<"/join">) {
  const { refused, ...given } = await searchParams;
  const token = String(given.token ?? "");
  const invitation = await findInvitation(token);
  if (!invitation) {
    return (
      <Doorway
        title="This invitation no longer works"
        description="It has expired, or has been used or revoked. Ask whoever invited you for a new link."
      >
        <ButtonLink href="/">Go to Formwork</ButtonLink>
      </Doorway>
    );
  }

  const { workspace, inviter, email, role } = invitation;
  const me = await identify(await headers());
  const query = new URLSearchParams({ token });
  return (
    <Doorway
      title={`Join ${workspace}`}
      description={`${inviter} has invited ${email} as ${A_ROLE[role]}.`}
    >
      {!me && <SingleSignOn body={{ invitation: token }} refused={refused} />}
      {me ? (
        <AcceptInvitation token={token} invited={email} me={me.email} />
      ) : (await findUserByEmail(email)) ? (
        <ButtonLink
          look="primary"
          href={`/sign-in?${new URLSearchParams({ next: `/join?${query}` })}`}
        >
          Sign in to accept
        </ButtonLink>
      ) : (
        <NewPasswordForm
          email={email}
          method="POST"
          path={`/join?${query}`}
          submitLabel="Create account and join"
          next={pagePath(workspace)}
        />
      )}
    </Doorway>
  );
}
