import type { Policy } from "./store";

function builtIn(
  name: string,
  description: string,
  Effect: string,
  ...Action: string[]
): Policy {
  const created_at = "2024-05-23T11:39:10Z";
  const Statement = [{ Effect, Action, Resource: "*" }];
  const document = JSON.stringify(
    { Version: "2012-10-17", Statement },
    null,
    2,
  );
  return {
    name,
    description,
    system: true,
    created_at,
    updated_at: created_at,
    default_version_id: "v1",
    versions: [{ version_id: "v1", document, created_at }],
    versionsMade: 1,
  };
}

export const BUILT_IN_POLICIES = [
  builtIn("ECSDenyAll", "Deny all access.", "Deny", "*"),
  builtIn(
    "ECSS3FullAccess",
    "Provides full access to all buckets.",
    "Allow",
    "s3:*",
  ),
  builtIn(
    "ECSS3ReadOnlyAccess",
    "Provides read only access to all buckets.",
    "Allow",
    "s3:Get*",
    "s3:List*",
  ),
  builtIn("IAMFullAccess", "Provides full access to IAM.", "Allow", "iam:*"),
  builtIn(
    "IAMReadOnlyAccess",
    "Provides read only access to IAM.",
    "Allow",
    "iam:Get*",
    "iam:List*",
  ),
];
