import { Ellipsis, Trash2, Unlink } from "lucide-react";
import Link from "next/link";
import { useRouter } from "next/navigation";
import { useState } from "react";
import { listed } from "@/lib/schema/messages";
import { api } from "../api";
import { pagePath } from "../paths";
import { Button, ButtonLink, IconButton } from "../ui/button";
import { Menu, MenuItem } from "../ui/menu";
import { DecisionDialog } from "./decision-dialog";
import { useDeployment } from "./deployment-context";

export function DeploymentActions() {
  const { deployment, standing, href } = useDeployment();
  const [forgetting, setForgetting] = useState(false);
  const { state, resources } = deployment;
  const reason =
    standing.cannotEdit ??
    (state === "running" ? "Wait for the run to end." : undefined);
  const disabled = reason !== undefined;
  const standsEmpty = state !== "succeeded" && resources.length === 0;
  const reopen =
    ["torn-down", "rolled-back"].includes(state) && standsEmpty
      ? "Deploy again…"
      : "Change…";

  return (
    <>
      {state !== "draft" &&
        (disabled ? (
          <Button disabled title={reason}>
            {reopen}
          </Button>
        ) : (
          <ButtonLink href={href("wizard")} prefetch={false}>
            {reopen}
          </ButtonLink>
        ))}
      <Menu
        align="end"
        trigger={
          <IconButton label="Deployment actions">
            <Ellipsis />
          </IconButton>
        }
      >
        {!standsEmpty && (
          <MenuItem asChild disabled={disabled}>
            <Link
              href={href("teardown")}
              prefetch={false}
              className="data-disabled:pointer-events-none"
            >
              <Trash2 /> Tear down…
            </Link>
          </MenuItem>
        )}
        <MenuItem disabled={disabled} onSelect={() => setForgetting(true)}>
          <Unlink />
          {resources.length > 0 ? "Forget, and keep its resources…" : "Forget…"}
        </MenuItem>
        {reason && (
          <p className="max-w-64 px-2 py-1 text-xs text-muted">{reason}</p>
        )}
      </Menu>
      {forgetting && <ForgetDialog onClose={() => setForgetting(false)} />}
    </>
  );
}

function ForgetDialog({ onClose }: { onClose(): void }) {
  const { workspace, deployment, path } = useDeployment();
  const router = useRouter();
  const { name, state, resources } = deployment;
  return (
    <DecisionDialog
      title={`Forget ${name}?`}
      description={
        state === "draft"
          ? "Its answers are deleted. Nothing was deployed."
          : "Its answers, outputs, files and runs are deleted from Formwork. Nothing changes at any provider."
      }
      verb="Forget"
      confirm={state === "draft" ? undefined : name}
      onDecide={async () => {
        await api("DELETE", path);
        router.replace(pagePath(workspace, "deployments"));
      }}
      onClose={onClose}
    >
      {resources.length > 0 && (
        <p className="text-sm wrap-anywhere">
          You keep {listed(resources)}, to edit or remove like any other
          resource.
        </p>
      )}
    </DecisionDialog>
  );
}
