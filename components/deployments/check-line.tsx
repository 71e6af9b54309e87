import { clsx } from "clsx";
import { Sentence } from "../ui/sentence";
import { TONES } from "../ui/tone";

const VERDICTS = { good: "Passed", accent: "Not ready yet", error: "Failed" };

/** The result of a preflight or health check. */
export function CheckLine({
  tone,
  subject,
  children,
}: {
  tone: keyof typeof VERDICTS;
  subject: string;
  children: string;
}) {
  const { Icon, text } = TONES[tone];
  return (
    <li className="flex gap-2.5 text-sm">
      <Icon
        role="img"
        aria-hidden={false}
        aria-label={VERDICTS[tone]}
        className={clsx("mt-0.5", text)}
      />
      <p className="min-w-0 wrap-anywhere">
        <span className={clsx(children && "mr-1 font-medium")}>{subject}</span>{" "}
        <span className={clsx(tone === "good" && "text-muted")}>
          <Sentence>{children}</Sentence>
        </span>
      </p>
    </li>
  );
}
