import { clsx } from "clsx";
import { LoaderCircle } from "lucide-react";
import Link from "next/link";
import type { ComponentProps } from "react";

const LOOKS = {
  primary: "bg-accent text-on-solid hover:bg-accent/90",
  secondary: "border border-edge bg-surface hover:bg-sunken",
  quiet: "text-muted hover:bg-sunken hover:text-ink",
  loss: "bg-loss text-on-solid hover:bg-loss/90",
};

interface Look {
  look?: keyof typeof LOOKS;
}

const BASE =
  "inline-flex shrink-0 items-center justify-center gap-1.5 rounded-md text-sm font-medium whitespace-nowrap disabled:opacity-50 aria-disabled:opacity-50";

/** A busy button ignores clicks, but keeps the keyboard's focus. */
export function Button({
  look = "secondary",
  busy,
  className,
  children,
  onClick,
  ...props
}: ComponentProps<"button"> & Look & { busy?: boolean }) {
  return (
    <button
      type="button"
      aria-disabled={busy || undefined}
      className={clsx(BASE, "h-8 px-3", LOOKS[look], className)}
      onClick={busy ? (event) => event.preventDefault() : onClick}
      {...props}
    >
      {busy && <LoaderCircle className="motion-safe:animate-spin" />}
      {children}
    </button>
  );
}

export function ButtonLink({
  look = "secondary",
  className,
  ...props
}: ComponentProps<typeof Link> & Look) {
  return (
    <Link
      className={clsx(BASE, "h-8 px-3", LOOKS[look], className)}
      {...props}
    />
  );
}

export function IconButton({
  label,
  className,
  ...props
}: ComponentProps<"button"> & { label: string }) {
  return (
    <button
      type="button"
      aria-label={label}
      title={label}
      className={clsx(BASE, "size-8", LOOKS.quiet, className)}
      {...props}
    />
  );
}
