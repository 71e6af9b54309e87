/** Only the key travels in a URL, so a link cannot put words on our pages. */
const REASONS = {
  expired:
    "This sign-in has expired, or was started in another browser or tab. Start it again.",
  denied: "The sign-in was cancelled, or your provider did not allow it.",
  failed:
    "The provider's answer could not be checked. Try again, or ask an administrator to look in the server's log.",
  uninvited:
    "No account here is linked to that identity. If you are new, open your invitation link. If you have a password, sign in with it, then link the identity on your account page.",
  unverified:
    "Your provider has not verified your e-mail address. Verify it there, then try again.",
  "other-address":
    "This invitation is for another address than the one that you signed in with. Switch accounts at your provider, or ask for a new invitation.",
  "has-account":
    "This address has an account already. Sign in to it, then open the invitation again. You can link the identity on your account page.",
  "invitation-gone":
    "This invitation has expired, or has been used or revoked. Ask for a new link.",
  taken:
    "That identity is linked to an account already, or this account to another identity. Unlink it first.",
};

export class Refusal extends Error {
  constructor(readonly reason: keyof typeof REASONS) {
    super(REASONS[reason]);
  }
}

/** The words for a page's `refused` parameter. */
export function describeRefusal(reason: unknown): string | undefined {
  return Object.entries(REASONS).find(([key]) => key === reason)?.[1];
}
