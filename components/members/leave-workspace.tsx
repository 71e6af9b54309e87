"use client";

import { api } from "../api";
import { apiPath } from "../paths";
import { ConfirmButton } from "../ui/confirm-button";
import { Panel } from "../ui/page";

export function LeaveWorkspace({ workspace }: { workspace: string }) {
  return (
    <Panel
      title="Leave this workspace"
      description="Coming back takes a new invitation. The last owner cannot leave."
      actions={
        <ConfirmButton
          question={`Leave "${workspace}"?`}
          consequence="Your grants, your tokens for it and your changes that await approval go too."
          verb="Leave workspace"
          onConfirm={async () => {
            await api("DELETE", apiPath(workspace, "membership"));
            location.assign("/");
          }}
        >
          Leave
        </ConfirmButton>
      }
    />
  );
}
