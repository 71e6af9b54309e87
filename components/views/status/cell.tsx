import { LoaderCircle } from "lucide-react";
import { Badge } from "@/components/ui/badge";
import { CopyableText } from "@/components/ui/copyable-text";
import { Sentence } from "@/components/ui/sentence";
import type { Tone } from "@/components/ui/tone";
import type { ObservedCell, ObservedState } from "@/lib/providers/observation";

const PHASE_TONES: Record<ObservedState["phase"], Tone> = {
  ready: "good",
  working: "accent",
  stopped: "neutral",
  failing: "error",
  unknown: "warning",
};

export function Cell({ value }: { value: ObservedCell }) {
  if (typeof value === "string") return <Sentence>{value}</Sentence>;
  if ("copy" in value) return <CopyableText>{value.copy}</CopyableText>;
  return (
    <Badge tone={PHASE_TONES[value.phase]}>
      {value.phase === "working" && (
        <LoaderCircle className="size-3 motion-safe:animate-spin" />
      )}
      {value.label}
    </Badge>
  );
}
