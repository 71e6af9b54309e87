import { rowsAt, textAt } from "@/forms/loose-spec";
import { member, type Slot } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Observation, ObservedState } from "../observation";
import { quotable } from "./answers";
import { atProvider, isBeingDeleted, type NineObject } from "./objects";

const PHASES = new Map<string, ObservedState["phase"]>([
  ["Available", "ready"],
  ["Creating", "working"],
  ["Deleting", "working"],
  ["Unavailable", "failing"],
]);

/** What an object's conditions and errors say about it. */
export function healthOf(
  object: NineObject,
  secrets: string[] = [],
): Pick<Observation, "state" | "messages"> {
  const conditions = rowsAt(object.status, "conditions");
  const [ready, synced] = ["Ready", "Synced"].map((type) =>
    conditions.find((condition) => member(condition, "type") === type),
  );
  const observed = atProvider(object);
  const said = (source: Slot) => quotable(textAt(source, "message"), secrets);

  const errors = ["childResourceErrors", "referenceErrors"]
    .flatMap((key) => rowsAt(observed, key))
    .map((error) => {
      const about = textAt(error, "resource") || textAt(error, "name");
      const source = about && `${textAt(error, "kind")} ${literal(about)}: `;
      return `${source}${said(error)}`.trim();
    });
  const messages = [...conditions.map(said), ...errors].filter(Boolean);
  return {
    state: stateOf(object, ready, synced),
    messages: [...new Set(messages)],
  };
}

function stateOf(object: NineObject, ready: Slot, synced: Slot): ObservedState {
  if (isBeingDeleted(object)) return { phase: "working", label: "Deleting" };

  const { generation = 0 } = object.metadata;
  const seen = [ready, synced]
    .map((condition) => member(condition, "observedGeneration"))
    .filter((value) => typeof value === "number");
  if (seen.length > 0 && Math.max(...seen) < generation) {
    return { phase: "working", label: "Updating" };
  }
  if (textAt(synced, "status") === "False") {
    const label = textAt(synced, "reason") || "Not synced";
    return {
      phase: label === "ReconcilePaused" ? "stopped" : "failing",
      label,
    };
  }
  if (!ready) return { phase: "working", label: "Creating" };

  const label = textAt(ready, "reason") || "Unknown";
  const phase = PHASES.get(label) ?? "unknown";
  const doubtful = phase === "ready" && textAt(ready, "status") !== "True";
  return { phase: doubtful ? "unknown" : phase, label };
}
