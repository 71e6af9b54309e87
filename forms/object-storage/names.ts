import * as z from "zod";

/** These names go into URLs, where `.` and `..` lead somewhere else. */
function nameOfUpTo(length: number) {
  return z
    .string()
    .max(length)
    .regex(/^(?!\.{1,2}$)/, "Add a letter or digit: dots alone are no name.");
}

function iamName(length: number) {
  return nameOfUpTo(length).regex(
    /^[\w+=,.@-]*$/,
    "Use only letters, digits and `_ + = , . @ -`.",
  );
}

export const bucketNameSchema = nameOfUpTo(254).regex(
  /^[\w.-]*$/,
  "Use only letters, digits, `.`, `-` and `_`.",
);
export const usernameSchema = iamName(64);
export const policyNameSchema = iamName(128);
export const groupNameSchema = nameOfUpTo(128);
