import { clsx } from "clsx";
import { Ban, Check, CircleHelp, Minus } from "lucide-react";
import type { Ability, Reach } from "@/forms/bucket/policy/access";
import { describeStatement } from "@/forms/bucket/policy/describe";
import { capitalized } from "@/forms/bucket/wording";
import { plainText } from "@/components/ui/sentence";

const MAX_SHOWN = 6;

const LOOKS = {
  allowed: { Icon: Check, style: "text-good", label: "Allowed" },
  denied: { Icon: Ban, style: "text-muted", label: "Denied" },
  "not-granted": { Icon: Minus, style: "text-muted", label: "Not granted" },
  "cannot-tell": {
    Icon: CircleHelp,
    style: "text-caution",
    label: "Cannot tell",
  },
};

/** One cell: where an ability holds, and the statement that decides it. */
export function Reaches({
  ability,
  reaches,
}: {
  ability: Ability;
  reaches: Reach[];
}) {
  if (reaches.length === 0) return <span className="text-muted">No</span>;
  return (
    <ul className="min-w-0 space-y-1.5">
      {reaches.slice(0, MAX_SHOWN).map(({ scope, decision, statement }) => {
        const { Icon, style, label } = LOOKS[decision];
        const plain = decision === "allowed";
        return (
          <li key={scope} className="flex gap-1.5">
            <Icon className={clsx("mt-0.5", style)} />
            <div className="min-w-0 wrap-anywhere">
              <span className={plain ? "sr-only" : style}>
                {label}
                {(plain || scope !== "*") && ": "}
              </span>
              {scope !== "*" && <code>{scope || '""'}</code>}
              {scope === "*" &&
                plain &&
                (ability === "manage" ? "The bucket" : "All objects")}
              {statement && (
                <p
                  className="truncate text-xs text-muted"
                  title={plainText(
                    `${capitalized(statement.name)}: ${describeStatement(statement.meaning)}`,
                  )}
                >
                  {statement.sid ?? `Statement ${statement.index + 1}`}
                </p>
              )}
            </div>
          </li>
        );
      })}
      {reaches.length > MAX_SHOWN && (
        <li className="text-muted">and {reaches.length - MAX_SHOWN} more</li>
      )}
    </ul>
  );
}
