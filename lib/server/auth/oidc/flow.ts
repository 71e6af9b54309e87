import { auditRefusal } from "@/lib/server/audit/refusals";
import { transaction } from "@/lib/server/db/database";
import { redeemInvitation } from "@/lib/server/members/join";
import { Problem } from "@/lib/server/problem";
import { settings } from "@/lib/server/settings";
import { sessionUserId, signInVouched } from "../sessions";
import { findUser, findUserByEmail, insertUser, type User } from "../users";
import {
  attemptCookie,
  newAttempt,
  readAttempt,
  type Attempt,
  type Intent,
} from "./attempt";
import { linkIdentity, userIdOf } from "./identities";
import {
  authorizationUrl,
  identifyPerson,
  oidcSettings,
  type Person,
} from "./provider";
import { Refusal } from "./refusals";

/** The page goes to `url` by script: its policy lets no form lead elsewhere. */
export async function beginAttempt({ headers }: Request, intent: Intent) {
  const { origin } = settings();
  const { name } = oidcSettings();
  // The cookie would not come back to another name of this server.
  if ((headers.get("origin") ?? origin) !== origin) {
    throw new Problem(
      "forbidden",
      `To use ${name}, open Formwork at ${origin}.`,
    );
  }
  const attempt = newAttempt(intent);
  return Response.json(
    { url: await authorizationUrl(attempt) },
    { headers: { "Set-Cookie": attemptCookie(attempt) } },
  );
}

/** A browser is waiting, so every outcome leads to a page. */
export async function finishAttempt(request: Request): Promise<Response> {
  const attempt = readAttempt(request.headers);
  const answer = new URL(request.url).searchParams;
  // The cookie stays, so that a forged answer cannot spoil a real attempt.
  if (!attempt || answer.get("state") !== attempt.state) {
    return refuse(attempt?.from ?? "/sign-in", new Refusal("expired"));
  }

  const response = await identifyPerson(attempt, answer)
    .then((person) => admit(person, attempt, request))
    .catch(async (error) => {
      if (!(error instanceof Refusal)) throw error;
      if (attempt.purpose.type !== "link") {
        await auditRefusal("account.sign-in-failed", undefined);
      }
      return refuse(attempt.from, error);
    });
  response.headers.append("Set-Cookie", attemptCookie());
  return response;
}

async function admit(
  person: Person,
  { purpose, from }: Attempt,
  { headers }: Request,
): Promise<Response> {
  if (purpose.type === "link") {
    const stillThere = (await sessionUserId(headers)) === purpose.userId;
    const user = stillThere && (await findUser(purpose.userId));
    if (!user) throw new Refusal("expired");
    await transaction((trx) => linkIdentity(trx, user, person));
    return redirect(from);
  }

  const id = await userIdOf(person);
  const known = id === undefined ? undefined : await findUser(id);
  if (purpose.type === "join") {
    const { user, workspace } = await join(person, known, purpose.invitation);
    return redirect(`/w/${workspace}`, await signInVouched(user));
  }
  if (!known) throw new Refusal("uninvited");
  return redirect(purpose.next, await signInVouched(known));
}

function join(person: Person, known: User | undefined, invitation: string) {
  return redeemInvitation(invitation, async (trx, email) => {
    if ((known ?? person).email !== email) throw new Refusal("other-address");
    if (known) return known;
    if (!person.verified) throw new Refusal("unverified");
    // Only its signed-in owner may link an account that exists.
    if (await findUserByEmail(email, trx)) throw new Refusal("has-account");

    const user = await insertUser(trx, { email, administrator: false });
    await linkIdentity(trx, user, person);
    return user;
  }).catch((error) => {
    const gone = error instanceof Problem && error.code === "not-found";
    throw gone ? new Refusal("invitation-gone") : error;
  });
}

function refuse(from: string, { reason }: Refusal): Response {
  const page = new URL(from, settings().origin);
  page.searchParams.set("refused", reason);
  return redirect(page.href);
}

function redirect(page: string, headers = new Headers()): Response {
  headers.set("Location", new URL(page, settings().origin).href);
  return new Response(null, { status: 303, headers });
}
