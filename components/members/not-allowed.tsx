import { Lock } from "lucide-react";
import { pagePath } from "../paths";
import { ButtonLink } from "../ui/button";
import { EmptyState, Page } from "../ui/page";

/** In place of a page that a member's rights do not cover. */
export function NotAllowed({
  workspace,
  title,
  reason,
}: {
  workspace: string;
  title: string;
  reason: string;
}) {
  return (
    <Page narrow title={title}>
      <EmptyState
        icon={Lock}
        title={reason}
        action={
          <ButtonLink href={pagePath(workspace, "members")}>
            See the members
          </ButtonLink>
        }
      >
        Ask an owner of this workspace to do it, or to change your rights.
      </EmptyState>
    </Page>
  );
}
