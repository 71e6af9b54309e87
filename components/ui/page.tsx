import { clsx } from "clsx";
import { LoaderCircle, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { ButtonLink } from "./button";

export function Page({
  title,
  description,
  actions,
  narrow,
  wide,
  children,
}: {
  title: ReactNode;
  description?: ReactNode;
  actions?: ReactNode;
  narrow?: boolean;
  wide?: boolean;
  children: ReactNode;
}) {
  return (
    <div
      className={clsx(
        "mx-auto w-full space-y-6 px-4 py-6 md:px-8",
        narrow ? "max-w-2xl" : wide ? "max-w-[110rem]" : "max-w-5xl",
      )}
    >
      <PageHeading {...{ title, description, actions }} />
      {children}
    </div>
  );
}

export function PageHeading({
  title,
  description,
  actions,
}: {
  title: ReactNode;
  description?: ReactNode;
  actions?: ReactNode;
}) {
  return (
    <div className="flex flex-wrap items-start justify-between gap-3">
      <div className="min-w-0 flex-1 basis-48">
        <h1 className="flex flex-wrap items-center gap-x-2.5 text-xl font-semibold tracking-tight wrap-anywhere">
          {title}
        </h1>
        {description && (
          <p className="mt-1 text-sm text-muted">{description}</p>
        )}
      </div>
      {actions && <div className="flex flex-wrap gap-2">{actions}</div>}
    </div>
  );
}

export function Panel({
  title,
  description,
  actions,
  children,
}: {
  title: string;
  description?: ReactNode;
  actions?: ReactNode;
  children?: ReactNode;
}) {
  return (
    <section aria-label={title} className="card space-y-4 p-4 md:p-5">
      <div className="flex flex-wrap items-start justify-between gap-3">
        <div className="min-w-0 flex-1 basis-48">
          <h2 className="font-semibold">{title}</h2>
          {description && (
            <p className="mt-0.5 text-sm text-muted">{description}</p>
          )}
        </div>
        {actions}
      </div>
      {children}
    </section>
  );
}

export function EmptyState({
  icon: Icon,
  title,
  children,
  action,
}: {
  icon: LucideIcon;
  title: string;
  children: ReactNode;
  action?: ReactNode;
}) {
  return (
    <div className="flex flex-col items-center gap-2 rounded-lg border border-dashed border-edge px-4 py-12 text-center">
      <Icon className="size-6 text-muted" />
      <h2 className="font-medium">{title}</h2>
      <p className="max-w-md text-sm text-muted">{children}</p>
      {action && (
        <div className="mt-2 flex flex-wrap justify-center gap-2">{action}</div>
      )}
    </div>
  );
}

export function Loading({ children = "Loading…" }: { children?: string }) {
  return (
    <p
      role="status"
      className="flex items-center justify-center gap-2 py-12 text-sm text-muted"
    >
      <LoaderCircle className="motion-safe:animate-spin" />
      {children}
    </p>
  );
}

/** Leads to the next page of a list, keeping the other query parameters. */
export function NextPage({
  next,
  query = {},
}: {
  next: string | null;
  query?: Record<string, string>;
}) {
  if (next === null) return null;
  return (
    <div className="flex justify-center">
      <ButtonLink href={`?${new URLSearchParams({ ...query, cursor: next })}`}>
        Next page
      </ButtonLink>
    </div>
  );
}
