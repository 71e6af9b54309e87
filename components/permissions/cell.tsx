import { clsx } from "clsx";
import { Asterisk, Check, Minus, Plus } from "lucide-react";
import type { Address } from "@/lib/schema/edits";
import { useScope } from "../form/scope";

interface State {
  granted?: boolean;
  /** The draft differs here from what is applied. */
  pending?: boolean;
  /** The user's wildcard gives this access too. */
  covered?: boolean;
  atFault?: boolean;
}

export function Cell({
  label,
  address,
  current,
  leading,
  locked,
  onFocus,
  onToggle,
  ...state
}: State & {
  label: string;
  address: Address;
  current: boolean;
  /** It is the first of its target type. */
  leading: boolean;
  locked?: boolean;
  onFocus(): void;
  onToggle(): void;
}) {
  const { store, marks } = useScope();
  const remarks = [
    state.covered && "Covered by the wildcard",
    state.pending && (state.granted ? "To be granted" : "To be revoked"),
  ].filter(Boolean);

  return (
    <td
      className={clsx(
        "relative border-t p-0",
        leading && "border-l",
        state.covered && "bg-accent-soft",
      )}
    >
      <button
        type="button"
        role="checkbox"
        aria-checked={state.granted}
        aria-label={label}
        aria-description={remarks.join(". ") || undefined}
        aria-invalid={state.atFault || undefined}
        aria-readonly={locked}
        title={[label, ...remarks].join("\n")}
        tabIndex={current ? 0 : -1}
        data-secondary={current ? undefined : true}
        className={clsx(
          "grid h-9 w-full place-items-center -outline-offset-2",
          locked ? "cursor-default!" : "hover:bg-ink/5",
        )}
        onFocus={() => {
          onFocus();
          store.noteFocus(address);
        }}
        onBlur={() => store.noteFocus(undefined)}
        onClick={locked ? undefined : onToggle}
      >
        <Box {...state} />
      </button>
      {marks && (
        <span className="pointer-events-none absolute inset-1.5">
          <marks.Field address={address} />
        </span>
      )}
    </td>
  );
}

function Box({ granted, pending, covered, atFault }: State) {
  const Changing = granted ? Plus : Minus;
  const Settled = granted ? Check : covered ? Asterisk : undefined;
  const Icon = pending ? Changing : Settled;
  return (
    <span
      className={clsx(
        "grid size-4.5 place-items-center rounded border",
        granted
          ? "border-accent bg-accent text-on-solid"
          : "border-muted bg-surface text-accent",
        pending && !granted && "border-dashed",
        atFault && "ring-2 ring-error ring-offset-1 ring-offset-surface",
      )}
    >
      {Icon && <Icon className="size-3.5" strokeWidth={3} />}
    </span>
  );
}

const MEANINGS: [string, State][] = [
  ["Granted", { granted: true }],
  ["Covered by All", { covered: true }],
  ["To be granted", { granted: true, pending: true }],
  ["To be revoked", { pending: true }],
];

export function Legend() {
  return (
    <ul
      aria-label="What the cells mean"
      className="flex flex-wrap gap-x-4 gap-y-1 text-xs text-muted"
    >
      {MEANINGS.map(([meaning, state]) => (
        <li key={meaning} className="flex items-center gap-1.5">
          <Box {...state} /> {meaning}
        </li>
      ))}
    </ul>
  );
}
