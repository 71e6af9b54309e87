import type { JsonObject } from "@/lib/patch/json";
import type { Option } from "@/lib/schema/field";

interface BuiltIn {
  /** Reads after a policy's name: "allows reading every bucket". */
  does: string;
  /** What its description promises. Only for judging who gains access. */
  document: JsonObject;
}

function everywhere(Effect: string, Action: string[], does: string): BuiltIn {
  return { does, document: { Statement: [{ Effect, Action, Resource: "*" }] } };
}

/** The policies that every service has. UpCloud may add more. */
export const BUILT_IN = new Map<string, BuiltIn>(
  Object.entries({
    ECSS3ReadOnlyAccess: everywhere(
      "Allow",
      ["s3:Get*", "s3:List*"],
      "allows reading every bucket",
    ),
    ECSS3FullAccess: everywhere(
      "Allow",
      ["s3:*"],
      "allows everything on every bucket",
    ),
    IAMReadOnlyAccess: everywhere(
      "Allow",
      ["iam:Get*", "iam:List*"],
      "allows viewing users and policies",
    ),
    IAMFullAccess: everywhere(
      "Allow",
      ["iam:*"],
      "allows changing all users, keys and policies",
    ),
    ECSDenyAll: everywhere("Deny", ["*"], "forbids everything"),
  }),
);

export const BUILT_IN_OPTIONS: Option[] = [...BUILT_IN].map(
  ([value, { does }]) => ({ value, hint: `Built in: ${does}` }),
);
