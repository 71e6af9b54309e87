/** Users and groups: the two things that policies are attached to. */
import { literals } from "@/forms/bucket/wording";
import { member, type Json } from "@/lib/patch/json";
import { group, list } from "@/lib/schema/containers";
import { literal } from "@/lib/schema/describe";
import type { Finding, Option, Surroundings } from "@/lib/schema/field";
import { optional, picker, text } from "@/lib/schema/inputs";
import { providerList } from "@/lib/schema/provider-list";
import { groupNameSchema, policyNameSchema, usernameSchema } from "./names";
import { BUILT_IN_OPTIONS } from "./policy/built-in";
import { describeDocument } from "./policy/describe";
import { attachedTo, namedRows } from "./spec";

const builtInPolicies = providerList("built-in-policies", (_, { context }) => ({
  service: context.name,
}));

function offeredPolicies(around: Surroundings): Option[] {
  const own = [...namedRows(around.spec, "policies").values()].map(
    ({ name, row }) => ({
      value: name,
      hint: describeDocument(member(row, "document")).replaceAll("`", ""),
    }),
  );
  return builtInPolicies({}, around) ? own : [...own, ...BUILT_IN_OPTIONS];
}

const attachment = group(
  {
    name: picker({
      label: "Policy",
      options: (_, around) => offeredPolicies(around),
      source: builtInPolicies,
      custom: true,
      schema: policyNameSchema,
    }),
  },
  {
    label: "Policy",
    describe: ({ name }) => (name ? literal(name) : "No policy chosen yet"),
  },
);

const attachments = optional(
  list(attachment, {
    label: "Attached policies",
    display: "grid",
    keys: ["name"],
    emptyText: "None attached.",
  }),
);

function describePolicies(holder: Json): string {
  const names = attachedTo(holder);
  if (names.length === 0) return "no policies";
  return `the ${names.length === 1 ? "policy" : "policies"} ${literals(names)}`;
}

const NO_MEMBERS =
  "UpCloud cannot list a group's members, so a spec cannot hold them. Add and remove them on the Group members tab.";
const NO_KEYS =
  "Access keys are never part of a spec. Manage them on the Access keys tab.";

/** Members that one might expect to find here, and where they are instead. */
function without(messages: Record<string, string>) {
  return (holder: Json): Finding[] =>
    Object.entries(messages)
      .filter(([key]) => member(holder, key) !== undefined)
      .map(([key, message]) => ({
        path: [key],
        message,
        fix: { label: "Remove", value: undefined },
      }));
}

const user = group(
  {
    username: text({
      label: "Username",
      help: "A user cannot be renamed. Changing the name deletes the user with its access keys, and creates another.",
      placeholder: "shop-backend",
      mono: true,
      schema: usernameSchema,
    }),
    policies: attachments,
  },
  {
    label: "User",
    describe: (user) =>
      `${user.username ? literal(user.username) : "Unnamed user"} has ${describePolicies(user)}`,
    rules: [without({ access_keys: NO_KEYS, groups: NO_MEMBERS })],
  },
);

const userGroup = group(
  {
    name: text({
      label: "Name",
      help: "A group cannot be renamed. Changing the name deletes the group, and creates one with no members.",
      placeholder: "developers",
      mono: true,
      schema: groupNameSchema,
    }),
    policies: attachments,
  },
  {
    label: "Group",
    describe: (group) =>
      `Members of ${group.name ? literal(group.name) : "an unnamed group"} have ${describePolicies(group)}`,
    rules: [without({ members: NO_MEMBERS, users: NO_MEMBERS })],
  },
);

export const users = optional(
  list(user, {
    label: "Users",
    keys: ["username"],
    emptyText: "No users yet. Give each application its own.",
  }),
);

export const groups = optional(
  list(userGroup, {
    label: "Groups",
    keys: ["name"],
    emptyText: "No groups. A group gives several users the same policies.",
  }),
);
