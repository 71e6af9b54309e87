import {
  equal,
  member,
  type Json,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { branchWith, group, variant } from "@/lib/schema/containers";
import { literal } from "@/lib/schema/describe";
import type { Finding } from "@/lib/schema/field";
import { optional, password, text } from "@/lib/schema/inputs";
import { isSecretReference } from "@/lib/schema/secrets";
import { textAt } from "@/forms/loose-spec";
import { checkGitUrl, parseRemote, withoutCredentials } from "./git-url";
import { checkPrivateKey } from "./private-key";
import { withoutUnset } from "./unset";

/** Where credentials go. An address that cannot be read is a place of its own. */
function destinationOf(git: Slot): string {
  const url = textAt(git, "url");
  const remote = parseRemote(url);
  if (!remote) return url;
  return remote.protocol === "http" ? `http://${remote.host}` : remote.host;
}

const secretScope = (spec: JsonObject) => destinationOf(spec.git);

const login = group(
  {
    // Some hosts take an access token as the username.
    username: text({ label: "Username", secret: () => true, secretScope }),
    password: password({ label: "Password or access token", secretScope }),
  },
  {
    label: "Username and password",
  },
);

const sshKey = group(
  {
    privatekey: text({
      label: "Private key",
      help: "In PEM form, without a passphrase.",
      mono: true,
      multiline: true,
      secret: () => true,
      secretScope,
      normalize: (key) => (typeof key === "string" ? key.trim() : key),
      rules: [checkPrivateKey],
    }),
  },
  { label: "SSH key" },
);

const existingSecret = group(
  {
    fromSecret: group(
      { name: text({ label: "Name", mono: true }) },
      {
        label: "Secret",
        help: "A Secret in the same project, with `username` and `password`, or `privatekey`. Formwork leaves it as it is.",
      },
    ),
  },
  {
    label: "Existing Secret",
  },
);

const auth = variant(
  {
    key: branchWith("privatekey", sshKey),
    login: {
      field: login,
      matches: (value: Json) =>
        (member(value, "username") ?? member(value, "password")) !== undefined,
    },
    existing: branchWith("fromSecret", existingSecret),
  },
  {
    label: "Authentication",
    noneLabel: "None",
    describe: describeAuth,
    rules: [oneWayOnly],
  },
);

function describeAuth(auth: Json): string {
  const secret = textAt(member(auth, "fromSecret"), "name");
  if (secret) return `the Secret ${literal(secret)}`;
  if (member(auth, "privatekey")) return "an SSH key";
  return member(auth, "password")
    ? "a username and password"
    : "not filled in yet";
}

/** A member of another branch would not be known for a secret. */
function* oneWayOnly(auth: Json): Iterable<Finding> {
  const has = (key: string) => member(auth, key) !== undefined;
  const ways = [
    has("privatekey"),
    has("username") || has("password"),
    has("fromSecret"),
  ];
  if (ways.filter(Boolean).length > 1) {
    yield {
      message:
        "Give only one of `username` with `password`, `privatekey` or `fromSecret`. In a patch, set the others to null.",
    };
  }
}

function* authFitsProtocol(git: Json): Iterable<Finding> {
  const protocol = parseRemote(textAt(git, "url"))?.protocol;
  const has = (key: string) => member(member(git, "auth"), key) !== undefined;
  if (protocol === "ssh" && has("password")) {
    yield {
      path: ["url"],
      message:
        "A password works only over HTTPS. Enter the `https://` address, or choose an SSH key.",
    };
  } else if (protocol && protocol !== "ssh" && has("privatekey")) {
    yield {
      path: ["url"],
      message:
        "A key works only over SSH. Enter an address such as `git@example.com:team/shop.git`, or choose a password.",
    };
  }
}

/** Otherwise anyone who may edit could have Deploio send them the credentials. */
function credentialsStayWithHost(before: Slot, after: Slot): Finding[] {
  if (destinationOf(before) === destinationOf(after)) return [];
  const [from, to] = [member(before, "auth"), member(after, "auth")];
  const kept = (key: string) =>
    member(to, key) !== undefined && equal(member(from, key), member(to, key));

  if (kept("fromSecret")) {
    const message =
      "This Secret was meant for another host. Enter credentials for the new one, or choose None.";
    return [{ path: ["auth", "fromSecret", "name"], message }];
  }
  return ["username", "password", "privatekey"]
    .filter((key) => kept(key) && isSecretReference(member(to, key)))
    .map((key) => ({
      path: ["auth", key],
      message: "The repository's host has changed, so enter this again.",
    }));
}

function describeSource(git: Slot): string {
  const url = literal(withoutCredentials(textAt(git, "url")));
  const revision = textAt(git, "revision");
  return revision ? `${url} at ${literal(revision)}` : url;
}

// Checks are rules rather than schemas: a value that fails its schema would
// keep the transition from running.
export const git = group(
  {
    url: text({
      label: "Repository",
      placeholder: "https://example.com/team/shop.git",
      mono: true,
      rules: [checkGitUrl],
      describe: (url) => literal(withoutCredentials(url)),
    }),
    revision: text({
      label: "Revision",
      help: "A branch, tag or commit.",
      mono: true,
      placeholder: "Such as main",
    }),
    subPath: optional(
      text({
        label: "Folder",
        help: "Where the application is, if not at the repository's root.",
        mono: true,
      }),
    ),
    auth: optional(auth),
  },
  {
    label: "Git source",
    normalize: withoutUnset,
    describe: describeSource,
    rules: [authFitsProtocol],
    transition: credentialsStayWithHost,
  },
);
