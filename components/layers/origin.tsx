import type { Trace } from "@/lib/layers/merge";
import type { Slot } from "@/lib/patch/json";
import { isSecretReference } from "@/lib/schema/secrets";
import { Badge } from "../ui/badge";

/** How a preset names its layers and writes its values. */
export interface Wording {
  titleOf(layer: string): string;
  /** `plainValue`, unless the preset knows better. */
  show?(value: Slot, path: Trace["path"]): string;
}

/** A value on one line, with any secret in it hidden. */
export function plainValue(value: Slot): string {
  if (value === undefined) return "not set";
  if (isSecretReference(value)) return "(hidden)";
  if (typeof value === "string" && value !== "") return value;
  return JSON.stringify(value, (_key, part: unknown) =>
    isSecretReference(part) ? "(hidden)" : part,
  );
}

/** Where a value comes from, and what it overrides. */
export function Origin({
  trace,
  editing,
  titleOf,
  show = plainValue,
}: Wording & {
  trace: Trace;
  /** The layer that is being edited, whose badge stands out. */
  editing?: string;
}) {
  return (
    <span className="inline-flex min-w-0 flex-wrap items-center gap-x-2 gap-y-1 text-xs text-muted">
      <Badge tone={trace.origin === editing ? "accent" : "neutral"}>
        <span className="sr-only">From </span>
        {titleOf(trace.origin)}
      </Badge>
      {trace.overrides.map(({ layer, value }, index) => (
        <span key={layer} className="flex max-w-full min-w-0 gap-1">
          <span className="shrink-0">{index === 0 ? "overrides" : "and"}</span>
          <code className="max-w-48 truncate" title={show(value, trace.path)}>
            {show(value, trace.path)}
          </code>
          <span className="shrink-0">from {titleOf(layer)}</span>
        </span>
      ))}
    </span>
  );
}
