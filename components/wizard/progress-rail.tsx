import { clsx } from "clsx";
import { Check } from "lucide-react";
import Link from "next/link";
import { useState } from "react";
import { member } from "@/lib/patch/json";
import type { Section } from "@/lib/schema/form";
import { count } from "@/lib/schema/messages";
import { WithinMarks } from "../editor/marks";
import { useIssueCounts, useStore } from "../form/scope";
import { useStep } from "./use-step";
import { useWizard } from "./wizard-context";

export function ProgressRail() {
  const { steps, index } = useStep();
  const { run } = useWizard();
  const answered = useStore(({ draft }) =>
    steps.findLastIndex(({ fields }) =>
      fields.some((key) => member(draft, key) !== undefined),
    ),
  );
  const [seen, setSeen] = useState(index);
  if (index > seen) setSeen(index);
  const reached = run ? steps.length : Math.max(seen, answered + 1);

  return (
    <nav aria-label="Steps">
      <ol className="-mx-2 flex flex-wrap gap-0.5 lg:sticky lg:top-16 lg:flex-col">
        {steps.map((step, position) => (
          <Stop
            key={step.id}
            step={step}
            number={position + 1}
            current={position === index}
            passed={position < reached && step.fields.length > 0}
          />
        ))}
      </ol>
    </nav>
  );
}

function Stop({
  step,
  number,
  current,
  passed,
}: {
  step: Section;
  number: number;
  current: boolean;
  /** Someone has been through it, so what is missing there is a fault. */
  passed: boolean;
}) {
  const { href } = useWizard();
  const { open } = useStep();
  const addresses = step.fields.map((key) => [key]);
  const { errors } = useIssueCounts(...addresses);
  const revealed = useStore((store) => store.revealed);
  const faulty = errors > 0 && (current ? revealed : passed);
  const done = passed && !current && errors === 0;

  return (
    <li>
      <Link
        prefetch={false}
        href={href("wizard", step.id)}
        aria-current={current ? "step" : undefined}
        className="relative flex min-h-9 items-center gap-2.5 rounded-md px-2 text-sm text-muted hover:bg-sunken hover:text-ink aria-[current]:bg-sunken aria-[current]:font-medium aria-[current]:text-ink"
        onNavigate={(event) => {
          event.preventDefault();
          open(step);
        }}
      >
        <span
          aria-hidden
          className={clsx(
            "grid size-5 shrink-0 place-items-center rounded-full text-xs font-medium",
            faulty
              ? "bg-error text-on-solid"
              : current
                ? "bg-accent text-on-solid"
                : done
                  ? "bg-accent-soft text-accent"
                  : "border border-edge",
          )}
        >
          {faulty ? "!" : done ? <Check className="size-3" /> : number}
        </span>
        <span className="min-w-0 flex-1">
          {step.title}
          <span className="sr-only">
            {faulty ? `, ${count(errors, "error")}` : done && ", done"}
          </span>
        </span>
        <WithinMarks addresses={addresses} />
      </Link>
    </li>
  );
}
