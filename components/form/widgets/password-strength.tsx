import { ZxcvbnFactory } from "@zxcvbn-ts/core";
import { adjacencyGraphs, dictionary } from "@zxcvbn-ts/language-common";
import { clsx } from "clsx";
import { useDeferredValue, useMemo } from "react";

const estimator = new ZxcvbnFactory({
  dictionary,
  graphs: adjacencyGraphs,
  maxLength: 64,
});

const VERDICTS = ["Very weak", "Weak", "Fair", "Good", "Strong"];

export default function PasswordStrength({ password }: { password: string }) {
  const settled = useDeferredValue(password);
  const score = useMemo(() => estimator.check(settled).score, [settled]);
  const fill = score >= 3 ? "bg-good" : "bg-caution";
  return (
    <div className="flex h-5 items-center gap-1 text-xs text-muted">
      {[1, 2, 3, 4].map((level) => (
        <span
          key={level}
          className={clsx(
            "h-1 w-8 rounded-full",
            level <= score ? fill : "bg-line",
          )}
        />
      ))}
      <span role="status" className="ml-1">
        {VERDICTS[score]}
      </span>
    </div>
  );
}
