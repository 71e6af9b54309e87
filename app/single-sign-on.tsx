import type { ComponentProps } from "react";
import { LinkedIdentity } from "@/components/account/linked-identity";
import { ProviderButton } from "@/components/account/provider-button";
import { identityOf } from "@/lib/server/auth/oidc/identities";
import { describeRefusal } from "@/lib/server/auth/oidc/refusals";
import type { User } from "@/lib/server/auth/users";
import { settings } from "@/lib/server/settings";

// Both show nothing unless OpenID Connect is set up. `refused` is from the URL.

/** Goes above a password form. */
export function SingleSignOn({
  body,
  refused,
}: Pick<ComponentProps<typeof ProviderButton>, "body"> & { refused: unknown }) {
  const { oidc } = settings();
  if (!oidc) return null;
  return (
    <>
      <ProviderButton
        path="/oidc/sign-in"
        body={body}
        refusal={describeRefusal(refused)}
        className="w-full"
      >
        Continue with {oidc.name}
      </ProviderButton>
      <p className="my-5 flex items-center gap-3 text-xs text-muted">
        <span className="flex-1 border-t border-edge" />
        or use a password
        <span className="flex-1 border-t border-edge" />
      </p>
    </>
  );
}

export async function SingleSignOnPanel({
  user,
  refused,
}: {
  user: User;
  refused: unknown;
}) {
  const { oidc } = settings();
  if (!oidc) return null;
  return (
    <LinkedIdentity
      provider={oidc.name}
      identity={await identityOf(user)}
      refusal={describeRefusal(refused)}
    />
  );
}
