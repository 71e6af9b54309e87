import * as z from "zod";
import { group } from "@/lib/schema/containers";
import type { Finding } from "@/lib/schema/field";
import { STATUS_VIEW } from "@/lib/schema/form";
import { optional, password, text } from "@/lib/schema/inputs";
import { UPCLOUD_ZONES } from "../upcloud-zones";
import type { ConnectionForm } from "./connection-form";

export const UPCLOUD_API = "https://api.upcloud.com/1.3";

function* addressFindings(address: string): Iterable<Finding> {
  if (!/^https?:\/\//i.test(address)) {
    const value = `https://${address.replace(/^\w+:\/\//, "")}`;
    const fix = { label: "Use https://", value };
    yield { message: "Start with https:// or http://.", fix };
  } else if (!URL.canParse(address)) {
    yield { message: `Enter an address such as ${UPCLOUD_API}.` };
  } else {
    const { username, password, search, hash } = new URL(address);
    if (username || password || search || hash) {
      yield { message: "Leave out any user name, password, ? or #." };
    }
  }
}

const settings = group(
  {
    token: password({
      label: "API token",
      help: "It starts with `ucat_`. To sign in with a password instead, enter a user name.",
      when: ({ username }) => !username,
      schema: z
        .string()
        .max(4096)
        .regex(/^[!-~]+$/, "Remove spaces and line breaks; a token has none."),
    }),
    username: optional(
      text({
        label: "User name",
        help: "Only in place of a token. The account must be allowed to use the API.",
        mono: true,
        autoComplete: "off",
        schema: z
          .string()
          .max(256)
          .regex(
            /^[^\s:]+$/,
            "Remove spaces and colons; a user name has none.",
          ),
      }),
    ),
    password: password({
      label: "Password",
      when: ({ username }) => Boolean(username),
      schema: z.string().max(4096),
    }),
    baseUrl: optional(
      text({
        label: "API address",
        help: "Only if you reach UpCloud through a proxy.",
        placeholder: UPCLOUD_API,
        mono: true,
        schema: z.string().max(2048),
        rules: [addressFindings],
      }),
    ),
  },
  {
    label: "Settings",
    rules: [
      function* ({ token, username, password }) {
        if (token && (username || password)) {
          yield {
            path: ["token"],
            message:
              "Give either a token or a user name and password, not both.",
          };
        }
      },
    ],
  },
);

/** Which members there are depends on the kind of credential. */
export const upcloudSettings = settings.schema.partial();

export type UpcloudSettings = z.infer<typeof upcloudSettings>;

export const upcloudConnection: ConnectionForm = {
  provider: "upcloud",
  title: "UpCloud",
  description:
    "File Storage, Managed Object Storage and sub-account permissions.",
  live: true,
  kinds: {
    "file-storage": {
      required: ["name", "zone", "configured_status", "size_gib"],
      views: [STATUS_VIEW],
    },
    "object-storage": {
      required: ["name", "region", "configured_status"],
      destroying: {
        label: "Delete the service",
        effect:
          "Deletes the service at UpCloud with every bucket, object, user, access key and policy in it. This cannot be undone.",
      },
      views: [
        STATUS_VIEW,
        { id: "keys", title: "Access keys", panel: "access-keys" },
        { id: "connect", title: "Connect", panel: "connect" },
        { id: "usage", title: "Usage", panel: "usage" },
        { id: "members", title: "Group members", panel: "group-members" },
        { id: "versions", title: "Policy versions", panel: "policy-versions" },
      ],
    },
    "upcloud-permissions": {
      destroying: {
        label: "Revoke all",
        effect:
          "Revokes every permission of every sub-account, also to what they created themselves. The accounts and their resources stay.",
      },
    },
  },
  lists: [
    "zones",
    "networks",
    "regions",
    "region-networks",
    "built-in-policies",
    "sub-accounts",
    "permission-targets",
  ],
  regions: UPCLOUD_ZONES,
  settings,
  destination: ["baseUrl"],
  credentials: ["token", "username", "password"],
  summarize: ({ baseUrl, username }) =>
    `${baseUrl ?? "UpCloud"}, ${username ? `as ${username}` : "with an API token"}`,
};
