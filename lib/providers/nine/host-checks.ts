/** Nine's checks of custom host names, which buckets and applications share. */
import { textAt } from "@/forms/loose-spec";
import { member, type Json } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { ObservedCell, ObservedState } from "../observation";
import { quotable } from "./answers";

export interface Host {
  name: string;
  checks: Json[];
}

export function withChecks(names: Json[], checks: Json[]): Host[] {
  return names
    .filter((name) => typeof name === "string")
    .map((name) => ({
      name,
      checks: checks.filter((check) => textAt(check, "name") === name),
    }));
}

/** Its name, its state and its failed checks. */
export function hostRow(host: Host): ObservedCell[] {
  return [literal(host.name), verification(host), faults(host) || "None"];
}

/** Either record proves ownership. Nothing ends this but a change to DNS. */
export function verification({ checks }: Host): ObservedState {
  const proofs = checks.filter(
    (check) =>
      ["CNAME", "TXT"].includes(textAt(check, "checkType")) &&
      member(check, "latestSuccess"),
  );
  if (proofs.some((check) => !member(check, "error"))) {
    return { phase: "ready", label: "Verified" };
  }
  if (proofs.length > 0) return { phase: "failing", label: "Verified earlier" };
  return {
    phase: "unknown",
    label: checks.length > 0 ? "Not verified" : "Not checked yet",
  };
}

function faults({ checks }: Host): string {
  return checks
    .filter((check) => member(check, "error"))
    .map((check) => {
      const message = quotable(textAt(member(check, "error"), "message"));
      return `${textAt(check, "checkType")}: ${message}`;
    })
    .join("; ");
}
