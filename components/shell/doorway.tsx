import type { ReactNode } from "react";
import { Logo } from "./logo";

/** The frame of pages outside any workspace. */
export function Doorway({
  title,
  description,
  children,
}: {
  title: string;
  description?: ReactNode;
  children?: ReactNode;
}) {
  return (
    <main className="mx-auto w-full max-w-xl px-4 pt-[9vh] pb-12">
      <p className="mb-6 flex items-center gap-2 font-semibold">
        <Logo /> Formwork
      </p>
      <div className="card p-5 sm:p-7">
        <h1 className="text-xl font-semibold tracking-tight">{title}</h1>
        {description && (
          <p className="mt-1 text-sm text-muted">{description}</p>
        )}
        {children && <div className="mt-6">{children}</div>}
      </div>
    </main>
  );
}
