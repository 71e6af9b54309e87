"use client";

import { useMutation } from "@tanstack/react-query";
import { api, problemOf } from "../api";
import { pagePath } from "../paths";
import { Button } from "../ui/button";
import { useHydrated } from "../ui/hydrated";
import { Notice, ProblemNotice } from "../ui/notice";

/** For someone who is signed in, perhaps not as the person who was invited. */
export function AcceptInvitation({
  token,
  invited,
  me,
}: {
  token: string;
  invited: string;
  me: string;
}) {
  const hydrated = useHydrated();
  const mine = invited === me;

  async function accept() {
    const path = `/me/memberships?${new URLSearchParams({ token })}`;
    const { workspace } = await api<{ workspace: string }>("POST", path);
    location.replace(pagePath(workspace));
  }
  const signOut = () => api("DELETE", "/session").then(() => location.reload());
  const action = useMutation({ mutationFn: mine ? accept : signOut });

  return (
    <div className="space-y-4">
      {!mine && (
        <Notice tone="warning">
          You are signed in as {me}. Sign out to accept it as {invited}.
        </Notice>
      )}
      {action.error && <ProblemNotice problem={problemOf(action.error)} />}
      <Button
        look="primary"
        disabled={!hydrated}
        busy={action.isPending || action.isSuccess}
        onClick={() => action.mutate()}
      >
        {mine ? "Accept the invitation" : "Sign out"}
      </Button>
    </div>
  );
}
