"use client";

import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { api, problemOf } from "../api";
import { Button } from "../ui/button";
import { Notice, ProblemNotice } from "../ui/notice";

/** Leaves for the OpenID Connect provider, and says why the last visit failed. */
export function ProviderButton({
  path,
  body,
  refusal,
  className,
  children,
}: {
  path: "/oidc/sign-in" | "/me/identity";
  body: { next: string } | { invitation: string };
  refusal?: string;
  className?: string;
  children: ReactNode;
}) {
  const leave = useMutation({
    mutationFn: () => api<{ url: string }>("POST", path, body),
    onSuccess: ({ url }) => location.assign(url),
  });
  return (
    <div className="space-y-4">
      {leave.error && <ProblemNotice problem={problemOf(leave.error)} />}
      {refusal && leave.isIdle && <Notice tone="error">{refusal}</Notice>}
      <Button
        className={className}
        busy={leave.isPending}
        onClick={() => leave.mutate()}
      >
        {children}
      </Button>
    </div>
  );
}
