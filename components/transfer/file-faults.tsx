import type { ProblemBody } from "@/lib/server/problem";
import { Notice, ProblemNotice } from "../ui/notice";
import { Sentence } from "../ui/sentence";

const MAX_SHOWN = 20;

/** Why an uploaded file was refused: each fault, with its line. */
export function FileFaults({ problem }: { problem: ProblemBody }) {
  const { errors = [] } = problem;
  if (!errors.some((error) => "line" in error)) {
    const detail = errors[0]?.message ?? problem.detail;
    return <ProblemNotice problem={{ ...problem, detail }} />;
  }
  return (
    <Notice tone="error" title="Correct the file, then choose it again">
      <ul className="space-y-1">
        {errors.slice(0, MAX_SHOWN).map(({ pointer, message }, index) => (
          <li key={index}>
            <p className="font-mono text-xs leading-5 text-muted">{pointer}</p>
            <Sentence>{message}</Sentence>
          </li>
        ))}
        {errors.length > MAX_SHOWN && <li>There are more.</li>}
      </ul>
    </Notice>
  );
}
