import Link from "next/link";
import type { ReactNode } from "react";
import { LinkProgress } from "./link-progress";

export function LinkList({
  label,
  children,
}: {
  label: string;
  children: ReactNode;
}) {
  return (
    <ul aria-label={label} className="card divide-y">
      {children}
    </ul>
  );
}

/** The title is the link, and the whole row is its target. */
export function LinkRow({
  href,
  icon,
  title,
  detail,
  children,
}: {
  href: string;
  icon: ReactNode;
  title: string;
  detail: ReactNode;
  children?: ReactNode;
}) {
  return (
    <li className="relative flex flex-wrap items-center gap-x-3 gap-y-1 px-4 py-3 text-sm first:rounded-t-lg last:rounded-b-lg hover:bg-canvas">
      <span className="grid size-8 place-items-center rounded-md bg-sunken text-muted">
        {icon}
      </span>
      <div className="min-w-0 flex-1 basis-40">
        <Link
          href={href}
          prefetch={false}
          className="font-medium wrap-anywhere after:absolute after:inset-0"
        >
          {title}
          <LinkProgress />
        </Link>
        <p className="truncate text-muted">{detail}</p>
      </div>
      <div className="flex flex-wrap items-center gap-x-3 gap-y-1 text-muted empty:hidden max-sm:w-full max-sm:pl-11">
        {children}
      </div>
    </li>
  );
}
