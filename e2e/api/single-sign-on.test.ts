import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { startIdentityProvider } from "@/e2e/identity-provider";
import { settings } from "@/lib/server/settings";
import {
  addUser,
  browserAfter,
  client,
  fails,
  skipTime,
  startFormwork,
  succeeds,
  unique,
} from "./harness";

const { instance, workspace } = await startFormwork();
const { origin } = settings();
const provider = await startIdentityProvider(origin);
afterAll(provider.close);
await instance.start(provider.settings);

const password = "correct horse battery";
const newAddress = () => `${unique("person")}@example.com`;
const cookieOf = ({ headers }) => headers.getSetCookie()[0].split(";")[0];

async function invite(email: string) {
  const { link } = await succeeds(
    workspace.post("/invitations", { email, role: "viewer" }),
  );
  return new URL(link).searchParams.get("token");
}

/** Leaves for the provider, and stops just before coming back. */
async function leave(departure, answer) {
  const reply = await departure;
  expect(reply.status, reply.text).toBe(200);
  const query = await provider.visit(reply.body.url, answer);
  return { query, cookie: cookieOf(reply) };
}

async function comeBack({ query, cookie }) {
  const reply = await client({ cookie }).get(`/oidc/callback?${query}`);
  const page = new URL(reply.headers.get("location"));
  expect(page.origin).toBe(origin);
  const browser = browserAfter(reply);
  return {
    page: page.pathname,
    refused: page.searchParams.get("refused"),
    signedInAs: (await browser.get("/me")).body.email,
    browser,
  };
}

const begin = (body = {}) => client().post("/oidc/sign-in", body);
const signIn = async (user: string, body = {}) =>
  comeBack(await leave(begin(body), { user }));
const refusal = (refused: string, page = "/sign-in") => ({
  page,
  refused,
  signedInAs: undefined,
});

async function joined() {
  const email = newAddress();
  const user = provider.addPerson(email);
  const outcome = await signIn(user, { invitation: await invite(email) });
  return { email, user, ...outcome };
}

async function withPassword() {
  const { email, api } = await addUser({ password });
  const reply = await client().post("/session", { email, password });
  const browser = browserAfter(reply);
  async function link(user: string, session = cookieOf(reply)) {
    const departure = browser.post("/me/identity", { next: "/account" });
    const { query, cookie } = await leave(departure, { user });
    return comeBack({ query, cookie: `${cookie}; ${session}` });
  }
  return { email, api, browser, link, session: cookieOf(reply) };
}

describe("an invitation", () => {
  test("gives the invited person an account, to which they sign in from then on", async () => {
    const { email, user, page, browser } = await joined();
    expect(page).toBe("/w/team");
    await succeeds(browser.get("/workspaces/team"));

    expect(await signIn(user, { next: "/w/team/changes" })).toMatchObject({
      page: "/w/team/changes",
      signedInAs: email,
    });
    const log = await succeeds(workspace.get(`/audit?actor=${email}`));
    expect(
      log.items.filter(({ action }) => action === "account.signed-in"),
    ).toMatchObject(Array(2).fill({ details: { method: "oidc" } }));

    const stored = await instance.storedText();
    expect(provider.tokens).toHaveLength(4);
    for (const token of provider.tokens) expect(stored).not.toContain(token);
  });

  test("admits only the verified address, and is not used up by others", async () => {
    const email = newAddress();
    const invitation = await invite(email);
    const as = (user: string) => signIn(user, { invitation });

    expect(
      await as(provider.addPerson(email, { verified: false })),
    ).toMatchObject(refusal("unverified", "/join"));
    expect(await as(provider.addPerson(newAddress()))).toMatchObject(
      refusal("other-address", "/join"),
    );
    expect(await as((await joined()).user)).toMatchObject(
      refusal("other-address", "/join"),
    );

    const invited = provider.addPerson(email.toUpperCase());
    expect((await as(invited)).signedInAs).toBe(email);
    expect(await as(invited)).toMatchObject(
      refusal("invitation-gone", "/join"),
    );
  });

  test("is needed, as a link: an invited address alone gets no account", async () => {
    const email = newAddress();
    await invite(email);
    for (const address of [email, newAddress()]) {
      expect(await signIn(provider.addPerson(address))).toMatchObject(
        refusal("uninvited"),
      );
    }
  });
});

describe("an account with a password", () => {
  test("is never opened by a matching address", async () => {
    const { email } = await addUser({ password });
    const user = provider.addPerson(email);
    expect(await signIn(user)).toMatchObject(refusal("uninvited"));
    expect(
      await signIn(user, { invitation: await invite(email) }),
    ).toMatchObject(refusal("has-account", "/join"));
  });

  test("is linked and unlinked by its owner", async () => {
    const { email, browser, link } = await withPassword();
    const user = provider.addPerson(newAddress());
    expect(await link(user)).toMatchObject({ page: "/account", refused: null });
    expect(
      await signIn(user, { invitation: await invite(email) }),
    ).toMatchObject({ page: "/w/team", signedInAs: email });

    await succeeds(browser.delete("/me/identity"));
    expect(await signIn(user)).toMatchObject(refusal("uninvited"));
  });

  test("is not linked by a token, in another session, or to a taken identity", async () => {
    const { api, link } = await withPassword();
    await fails(api.post("/me/identity"), 403);

    const user = provider.addPerson(newAddress());
    const { session } = await withPassword();
    expect((await link(user, session)).refused).toBe("expired");
    expect((await signIn(user)).refused).toBe("uninvited");
    expect((await link((await joined()).user)).refused).toBe("taken");
  });
});

test("the only way to sign in cannot be unlinked", async () => {
  await fails((await joined()).browser.delete("/me/identity"), 409, "in-use");
});

describe("the provider's answer", () => {
  let member;
  const away = async (body = {}) =>
    leave(begin(body), { user: (member ??= await joined()).user });

  test("needs the state and the cookie of its own attempt, and works once", async () => {
    const { query, cookie } = await away();
    const wrong = new URLSearchParams(query);
    wrong.set("state", "guess");
    for (const forged of [
      { query: wrong, cookie },
      { query, cookie: "" },
      { query, cookie: "formwork.oidc=v1.%" },
      { query, cookie: (await away()).cookie },
    ]) {
      expect(await comeBack(forged)).toMatchObject(refusal("expired"));
    }
    expect((await comeBack({ query, cookie })).signedInAs).toBe(member.email);
    expect(await comeBack({ query, cookie })).toMatchObject(refusal("failed"));
  });

  test("is refused with another attempt's code, or another nonce", async () => {
    const [mine, theirs] = [await away(), await away()];
    mine.query.set("code", theirs.query.get("code"));
    expect(await comeBack(mine)).toMatchObject(refusal("failed"));

    const reply = await begin();
    reply.body.url = reply.body.url.replace("nonce=", "nonce=other");
    expect(
      await comeBack(await leave(reply, { user: member.user })),
    ).toMatchObject(refusal("failed"));
  });

  test("is refused after ten minutes", async () => {
    const answer = await away();
    skipTime(601_000);
    expect(await comeBack(answer)).toMatchObject(refusal("expired"));
  });

  test("may be that the person cancelled", async () => {
    expect(await comeBack(await leave(begin(), { cancel: "1" }))).toMatchObject(
      refusal("denied"),
    );
  });

  test("never leads to another site", async () => {
    const { page } = await comeBack(await away({ next: "//example.com/x" }));
    expect(page).toBe("/");
  });
});

describe("the settings", () => {
  function restart(changes) {
    onTestFinished(() => instance.start(provider.settings));
    return instance.start({ ...provider.settings, ...changes });
  }

  test.each([
    ["FORMWORK_OIDC_CLIENT_SECRET", undefined],
    ["FORMWORK_OIDC_ISSUER", "http://id.example.com"],
  ])("with %s=%s are refused by name", async (name, value) => {
    await expect(restart({ [name]: value })).rejects.toThrow(name);
  });

  test("with a wrong issuer fail only single sign-on, and say so", async () => {
    const issuer = `${provider.settings.FORMWORK_OIDC_ISSUER}/wrong`;
    await restart({ FORMWORK_OIDC_ISSUER: issuer });
    expect((await fails(begin(), 502)).detail).toContain("Example ID");
  });
});
