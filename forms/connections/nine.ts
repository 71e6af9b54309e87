import * as z from "zod";
import type { JsonObject } from "@/lib/patch/json";
import { group } from "@/lib/schema/containers";
import type { Finding, Option } from "@/lib/schema/field";
import { STATUS_VIEW, type View } from "@/lib/schema/form";
import { optional, password, select, text } from "@/lib/schema/inputs";
import type { ConnectionForm } from "./connection-form";

export const NINE_API = "https://nineapis.ch";
export const NINE_TOKENS =
  "https://auth.nine.ch/auth/realms/pub/protocol/openid-connect/token";

/** Where buckets are offered. Nine has no route that lists them. */
export const NINE_LOCATIONS: Option[] = [
  { value: "nine-cz42", hint: "What nctl suggests" },
  { value: "nine-es34" },
];

function* addressFindings(address: string): Iterable<Finding> {
  if (!/^https?:\/\//i.test(address)) {
    const value = `https://${address.replace(/^\w+:\/\//, "")}`;
    const fix = { label: "Use https://", value };
    yield { message: "Start with https:// or http://.", fix };
  } else if (!URL.canParse(address)) {
    yield { message: "Enter a whole address, or leave it empty for Nine's." };
  } else {
    const { username, password, search, hash } = new URL(address);
    if (username || password || search || hash) {
      yield { message: "Leave out any user name, password, ? or #." };
    }
  }
}

const address = (label: string, placeholder: string, help: string) =>
  optional(
    text({
      label,
      help,
      placeholder,
      mono: true,
      schema: z.string().max(2048),
      rules: [addressFindings],
    }),
  );

const credential = z
  .string()
  .max(8192)
  .regex(/^[!-~]+$/, "Remove spaces and line breaks; it has none.");

const projectName = z
  .string()
  .max(63)
  .regex(
    /^[a-z0-9]([a-z0-9-]*[a-z0-9])?$/,
    "Use lower-case letters, digits and inner hyphens.",
  );

/** The API may leave `signIn` out, and give either kind of credentials. */
export function usesStaticToken(settings: JsonObject): boolean {
  const { signIn, clientId, clientSecret } = settings;
  if (signIn !== undefined) return signIn === "token";
  return clientId === undefined && clientSecret === undefined;
}

const usesClient = (settings: JsonObject) => !usesStaticToken(settings);

const settings = group(
  {
    project: text({
      label: "Project",
      help: "The default project has your organisation's name. `nctl get projects` lists the others.",
      placeholder: "acme-production",
      mono: true,
      schema: projectName,
    }),
    organization: optional(
      text({
        label: "Organisation",
        help: "For showing what applications inherit from it. Leave it empty to take it from the access token.",
        mono: true,
        schema: projectName,
      }),
    ),
    signIn: optional(
      select({
        label: "Sign in with",
        initial: "service-account",
        options: [
          { value: "service-account", label: "API service account" },
          { value: "token", label: "Static token" },
        ],
      }),
    ),
    clientId: text({
      label: "Client ID",
      help: "The `client_id` of a service account with the role `admin`.",
      mono: true,
      when: usesClient,
      schema: credential,
    }),
    clientSecret: password({
      label: "Client secret",
      when: usesClient,
      schema: credential,
    }),
    token: password({
      label: "Token",
      help: "Nine is retiring static tokens. Prefer a service account's client ID and secret.",
      when: usesStaticToken,
      schema: credential,
    }),
    baseUrl: address("API address", NINE_API, "Leave it empty for Nine's own."),
    tokenUrl: address(
      "Token address",
      NINE_TOKENS,
      "The service account's `token_url`, if it is not the usual one.",
    ),
  },
  { label: "Settings" },
);

export const nineSettings = settings.schema;
export type NineSettings = z.infer<typeof nineSettings>;

export const NCTL_VIEW: View = { id: "nctl", title: "nctl", panel: "nctl" };
const KEYS_VIEW: View = { id: "keys", title: "Keys", panel: "credentials" };

const located = { required: ["location"] };

export const nineConnection: ConnectionForm = {
  provider: "nine",
  title: "Nine",
  description: "Buckets and Deploio applications in one project at Nine.",
  live: true,
  kinds: {
    "nine-bucket": { ...located, views: [STATUS_VIEW, NCTL_VIEW] },
    "nine-bucket-user": { ...located, views: [KEYS_VIEW, STATUS_VIEW] },
    application: { required: ["git"], views: [STATUS_VIEW] },
    "project-config": { views: [STATUS_VIEW] },
  },
  lists: ["bucket-users"],
  regions: NINE_LOCATIONS,
  settings,
  destination: ["baseUrl", "tokenUrl"],
  credentials: ["signIn", "clientId", "clientSecret", "token"],
  summarize: ({ project }) => `Project ${String(project)}`,
};
