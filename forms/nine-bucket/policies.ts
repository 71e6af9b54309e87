import { member, type Json, type Slot } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { count } from "@/lib/schema/messages";
import { numberAt, rowsAt, textAt } from "../bucket/members";

/** A lifecycle policy as far as it can be read from a draft. */
export interface Policy {
  /** Empty for every object. */
  prefix: string;
  /** Absent unless it is above zero. */
  days?: number;
  /** Whether it deletes current objects, rather than old versions. */
  isLive: boolean;
}

export function readPolicy(row: Json): Policy {
  const days = numberAt(row, "expireAfterDays") ?? 0;
  return {
    prefix: textAt(row, "prefix") ?? "",
    days: days > 0 ? days : undefined,
    isLive: member(row, "isLive") !== false,
  };
}

export function policiesOf(spec: Slot): Policy[] {
  return rowsAt(spec, "lifecyclePolicies").map(readPolicy);
}

/** Whether `policy` deletes all that `other` does, and no later. */
export function preempts(policy: Policy, other: Policy): boolean {
  const inTime =
    policy.days === undefined || other.days === undefined
      ? policy.days === other.days
      : policy.days <= other.days;
  return (
    inTime &&
    policy.isLive === other.isLive &&
    other.prefix.startsWith(policy.prefix)
  );
}

/** "old versions of `logs/` after 30 days". */
export function describeDeletion(
  { prefix, days, isLive }: Policy,
  everything = "all objects",
): string {
  const scope = prefix ? literal(prefix) : everything;
  const when = days ? `after ${count(days, "day")}` : "(no number of days)";
  return `${isLive ? "" : "old versions of "}${scope} ${when}`;
}
