import { literal } from "@/lib/schema/describe";

const RESERVED_PREFIXES = ["xn--", "sthree-", "amzn-s3-demo-"];
const RESERVED_SUFFIXES = [
  "-s3alias",
  "--ol-s3",
  ".mrap",
  "--x-s3",
  "--table-s3",
  "-an",
];

/** Why a name could lead a request to something other than that bucket. */
export function refuseUnsafeName(name: string): string | undefined {
  return /^\w[\w.-]{0,254}$/.test(name)
    ? undefined
    : "A bucket's name has 1 to 255 letters, digits, dots, hyphens and underscores, and does not start with a dot or a hyphen.";
}

export function refuseAwsName(name: string): string | undefined {
  if (name.length < 3 || name.length > 63) {
    return "A bucket's name on AWS has 3 to 63 characters.";
  }
  if (/[^a-z0-9.-]/.test(name)) {
    return "Use only lower-case letters, digits, dots and hyphens in the bucket's name.";
  }
  if (/^[.-]|[.-]$/.test(name)) {
    return "Start and end the bucket's name with a letter or a digit.";
  }
  if (name.includes("..")) {
    return "A bucket's name cannot have two dots in a row.";
  }
  if (/^(\d{1,3}\.){3}\d{1,3}$/.test(name)) {
    return "A bucket's name cannot look like an IP address.";
  }

  const prefix = RESERVED_PREFIXES.find((start) => name.startsWith(start));
  if (prefix) return `AWS reserves names that start with ${literal(prefix)}.`;
  const suffix = RESERVED_SUFFIXES.find((end) => name.endsWith(end));
  return suffix && `AWS reserves names that end with ${literal(suffix)}.`;
}
