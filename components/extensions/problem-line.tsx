import type { SourceProblem } from "@/forms/custom/sources/source";
import { Sentence } from "../ui/sentence";
import { TONES } from "../ui/tone";

export function ProblemLine({ problem }: { problem: SourceProblem }) {
  const { file, line, message, severity } = problem;
  return (
    <p className={`wrap-anywhere ${TONES[severity].text}`}>
      <span className="mr-2 font-mono text-xs empty:hidden">
        {[file, line].filter(Boolean).join(":")}
      </span>
      <Sentence>{message}</Sentence>
    </p>
  );
}
