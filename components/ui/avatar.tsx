import { clsx } from "clsx";

/** Spread round the wheel, and clear of red, which means loss. */
const HUES = [70, 125, 160, 200, 240, 275, 305, 335];

export function colourOf(email: string): string {
  const hash = [...email].reduce(
    (sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 9973,
    0,
  );
  return `light-dark(oklch(0.46 0.11 ${HUES[hash % HUES.length]}), oklch(0.8 0.11 ${HUES[hash % HUES.length]}))`;
}

export const shortName = (email: string) => email.split("@")[0] ?? email;

/** Without a label it is decoration, for beside the address itself. */
export function Avatar({
  email,
  label,
  small,
}: {
  email: string;
  label?: string;
  small?: boolean;
}) {
  return (
    <span
      {...(label
        ? { role: "img", "aria-label": label, title: label }
        : { "aria-hidden": true })}
      className={clsx(
        "inline-grid shrink-0 place-items-center rounded-full font-semibold text-on-solid uppercase ring-2 ring-surface",
        small ? "size-4 text-[0.625rem]" : "size-6 text-xs",
      )}
      style={{ background: colourOf(email) }}
    >
      {email[0]}
    </span>
  );
}
