"use client";

import { useMutation } from "@tanstack/react-query";
import { usePathname, useRouter } from "next/navigation";
import { api, problemOf } from "../api";
import { Button } from "../ui/button";
import { ProblemNotice } from "../ui/notice";
import { Panel } from "../ui/page";
import { ProviderButton } from "./provider-button";

export function LinkedIdentity({
  provider,
  identity,
  refusal,
}: {
  provider: string;
  identity?: { email: string | null };
  refusal?: string;
}) {
  const router = useRouter();
  const next = usePathname();
  const unlink = useMutation({
    mutationFn: () => api("DELETE", "/me/identity"),
    onSuccess: () => router.refresh(),
  });

  if (!identity) {
    return (
      <Panel
        title="Single sign-on"
        description={`Link your account to sign in with ${provider} as well.`}
      >
        <ProviderButton path="/me/identity" body={{ next }} refusal={refusal}>
          Link {provider}
        </ProviderButton>
      </Panel>
    );
  }
  const as = identity.email ? `, as ${identity.email}` : "";
  return (
    <Panel
      title="Single sign-on"
      description={`You can sign in with ${provider}${as}.`}
      actions={
        <Button busy={unlink.isPending} onClick={() => unlink.mutate()}>
          Unlink
        </Button>
      }
    >
      {unlink.error && <ProblemNotice problem={problemOf(unlink.error)} />}
    </Panel>
  );
}
