import { clsx } from "clsx";
import type { Json } from "@/lib/patch/json";
import type { Results } from "@/lib/server/deployments/schemas";
import { CodeBlock } from "../ui/code-block";
import { CopyableText } from "../ui/copyable-text";
import { Panel } from "../ui/page";
import { Sentence } from "../ui/sentence";
import { masked } from "./masked";

type Output = Results["outputs"][number];

function textOf(value: Json): string {
  if (typeof value === "string") return value;
  return Array.isArray(value) && value.every((item) => typeof item === "string")
    ? value.join("\n")
    : JSON.stringify(value, null, 2);
}

export function Outputs({ outputs }: Pick<Results, "outputs">) {
  if (outputs.length === 0) return null;
  return (
    <Panel title="Outputs">
      <dl className="space-y-3 text-sm">
        {outputs.map((output) => (
          <div
            key={`${output.component} ${output.key}`}
            className="grid gap-x-4 gap-y-1 sm:grid-cols-[11rem_1fr]"
          >
            <dt className="font-medium wrap-anywhere">{output.label}</dt>
            <dd
              className={clsx(
                "min-w-0 space-y-1",
                output.as === "command" &&
                  "[&_pre]:wrap-anywhere [&_pre]:whitespace-pre-wrap",
              )}
            >
              <Value output={output} />
              {output.help && (
                <p className="text-xs leading-5 text-muted">
                  <Sentence>{output.help}</Sentence>
                </p>
              )}
            </dd>
          </div>
        ))}
      </dl>
    </Panel>
  );
}

function Value({ output: { label, as, value } }: { output: Output }) {
  const text = textOf(value);
  const shown = masked(text);
  if (as !== "value" || text.includes("\n"))
    return <CodeBlock label={label}>{shown}</CodeBlock>;
  if (shown === text) return <CopyableText>{text}</CopyableText>;
  return (
    <p className="wrap-anywhere text-muted">
      <span className="font-mono text-xs">{shown}</span> (secret)
    </p>
  );
}
