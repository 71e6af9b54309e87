import { clsx } from "clsx";
import type { ReactNode } from "react";
import type { ProblemBody } from "@/lib/server/problem";
import { Sentence } from "./sentence";
import { TONES, type Tone } from "./tone";

export function Notice({
  tone,
  title,
  children,
  role = tone === "error" ? "alert" : undefined,
}: {
  tone: Tone;
  title?: string;
  children?: ReactNode;
  role?: "alert" | "status";
}) {
  const { Icon, text, fill } = TONES[tone];
  return (
    <div
      role={role}
      className={clsx("flex gap-2.5 rounded-lg p-3 text-sm", fill)}
    >
      <Icon className={clsx("mt-0.5", text)} />
      <div className="min-w-0 flex-1 space-y-1 wrap-anywhere">
        {title && <p className={clsx("font-medium", text)}>{title}</p>}
        {children && <div>{children}</div>}
      </div>
    </div>
  );
}

/** Signing in happens in another tab, so that this one keeps what was typed. */
export function SignInAgain() {
  return (
    <a href="/sign-in" target="_blank" className="link">
      Sign in again
    </a>
  );
}

export function ProblemNotice({
  problem,
  children,
}: {
  problem: ProblemBody;
  children?: ReactNode;
}) {
  return (
    <Notice tone="error">
      {problem.code === "unauthenticated" ? (
        <>
          Your session has ended. <SignInAgain />, then retry here.
        </>
      ) : (
        <Sentence>{problem.detail}</Sentence>
      )}
      {children && <div className="mt-2">{children}</div>}
    </Notice>
  );
}
