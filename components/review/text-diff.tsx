import { clsx } from "clsx";
import { literal } from "@/lib/schema/describe";
import type { Plan } from "@/lib/server/changes/schemas";
import { Panel } from "../ui/page";
import { Sentence } from "../ui/sentence";

interface Line {
  sign: string;
  /** In the new file, or for a removed line in the old one. */
  number?: number;
  text: string;
}

function linesOf(diff: string): Line[] {
  let [before, after] = [0, 0];
  return diff.split("\n").flatMap((line, index) => {
    const [sign, text] = [line.charAt(0), line.slice(1)];
    const heading = /^@@ -(\d+),\d+ \+(\d+)/.exec(line);
    if (heading) {
      [before, after] = [Number(heading[1]), Number(heading[2])];
      return index === 0 ? [] : [{ sign, text: "⋯" }];
    }
    if (sign === "\\") return [{ sign, text }];
    const number = sign === "-" ? before : after;
    if (sign !== "+") before++;
    if (sign !== "-") after++;
    return [{ sign, number, text }];
  });
}

/** What a change does to a file's own text. */
export function TextDiff({ name, diff, truncated }: NonNullable<Plan["file"]>) {
  return (
    <Panel
      title="The file"
      description={<Sentence>{`How ${literal(name)} changes.`}</Sentence>}
    >
      <DiffLines label="Changes to the file" diff={diff} />
      {truncated && (
        <p className="text-sm text-muted">
          Only the start is shown. The file has more changes than these.
        </p>
      )}
    </Panel>
  );
}

/** The hunks of a unified diff. */
export function DiffLines({ label, diff }: { label: string; diff: string }) {
  const lines = linesOf(diff);
  // Line ends are only worth showing where they differ.
  const mixed = /\r$/m.test(diff) && /^[+-][^\r\n]*\n/m.test(diff);
  return (
    <div
      role="group"
      aria-label={label}
      tabIndex={0}
      className="max-h-96 overflow-auto rounded-md bg-sunken py-2 font-mono text-xs leading-5"
    >
      <div className="w-max min-w-full">
        {lines.map((line, index) => (
          <DiffLine
            key={index}
            {...line}
            text={line.text.replace(/\r$/, mixed ? "␍" : "")}
          />
        ))}
      </div>
    </div>
  );
}

function DiffLine({ sign, number, text }: Line) {
  const Text = sign === "+" ? "ins" : sign === "-" ? "del" : "span";
  return (
    <div
      className={clsx(
        "flex pr-3",
        sign === "+" && "bg-good-soft",
        sign === "-" && "bg-loss-soft",
        number === undefined && "text-muted",
      )}
    >
      <span className="w-10 shrink-0 text-right text-muted select-none">
        {number}
      </span>
      <span className="w-6 shrink-0 text-center select-none">
        {Text !== "span" && sign}
      </span>
      <Text className="whitespace-pre no-underline">{text}</Text>
    </div>
  );
}
