import { count } from "@/lib/schema/messages";
import { Notice } from "../ui/notice";
import { Sentence } from "../ui/sentence";

export function Warnings({ warnings }: { warnings: string[] }) {
  if (warnings.length === 0) return null;
  return (
    <Notice tone="warning" title={count(warnings.length, "warning")}>
      <ul
        aria-label="Warnings"
        tabIndex={0}
        className="max-h-52 space-y-1.5 overflow-y-auto"
      >
        {warnings.map((warning, index) => (
          <li key={index}>
            <Sentence>{warning}</Sentence>
          </li>
        ))}
      </ul>
    </Notice>
  );
}
