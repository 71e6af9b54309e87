"use client";

import { useRouter } from "next/navigation";
import { useState } from "react";
import { count, listed } from "@/lib/schema/messages";
import type { FormEffects } from "@/lib/server/forms/schemas";
import { api } from "../api";
import { apiPath } from "../paths";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { Notice } from "../ui/notice";
import { Effects } from "./effects";
import { Rehearsal } from "./rehearsal";
import { segmentsFor } from "./wording";

type Move = FormEffects & { resources: string[]; valid?: undefined };

export function ResourcesBehind(props: {
  workspace: string;
  name: string;
  amount: number;
  canMove: boolean;
}) {
  const { workspace, name, amount, canMove } = props;
  const router = useRouter();
  const [open, setOpen] = useState(false);
  const close = () => setOpen(false);
  const form = segmentsFor({ source: "instance", type: "form", name });
  const path = apiPath(workspace, ...form, "move-resources");
  return (
    <Notice tone="accent">
      <p>
        This form has changed since {count(amount, "resource")} took a snapshot
        of it. {!canMove && "An owner can move resources to this version."}
      </p>
      {canMove && (
        <Button className="mt-2" onClick={() => setOpen(true)}>
          Move to this version…
        </Button>
      )}
      {open && (
        <Dialog title="Move resources to this version" onClose={close}>
          <Rehearsal
            verb="Move"
            send={(dryRun) => api<Move>("POST", `${path}?dryRun=${dryRun}`)}
            onDone={() => router.refresh()}
            onClose={close}
          >
            {(move) => (
              <>
                <p>This moves {listed(move.resources)}. No file is written.</p>
                <Effects {...move} />
              </>
            )}
          </Rehearsal>
        </Dialog>
      )}
    </Notice>
  );
}
