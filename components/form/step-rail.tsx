import { clsx } from "clsx";
import { Check } from "lucide-react";
import type { Section } from "@/lib/schema/form";

export function StepRail({
  steps,
  current,
}: {
  steps: Section[];
  current: number;
}) {
  return (
    <ol
      aria-label="Steps"
      className="flex flex-wrap gap-x-5 gap-y-2 border-b pb-4 text-sm"
    >
      {steps.map(({ id, title }, index) => (
        <li
          key={id}
          aria-current={index === current ? "step" : undefined}
          className="flex items-center gap-2 text-muted aria-[current]:font-medium aria-[current]:text-ink"
        >
          <span
            className={clsx(
              "grid size-5 place-items-center rounded-full text-xs",
              index <= current ? "bg-accent text-on-solid" : "bg-sunken",
            )}
          >
            {index < current ? <Check className="size-3" /> : index + 1}
          </span>
          {title}
        </li>
      ))}
    </ol>
  );
}
