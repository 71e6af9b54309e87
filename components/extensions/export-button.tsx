"use client";

import { useMutation } from "@tanstack/react-query";
import { Download } from "lucide-react";
import { toast } from "sonner";
import type { Package } from "@/lib/extensions/package";
import { count } from "@/lib/schema/messages";
import { api, problemOf } from "../api";
import { apiPath } from "../paths";
import { saveFile } from "../transfer/save-file";
import { Button } from "../ui/button";
import type { Address } from "./wording";

export function ExportButton({
  workspace,
  chosen,
  children,
}: {
  workspace: string;
  chosen: Address[];
  children: string;
}) {
  const extensions = chosen.map(({ type, name, source }) => ({
    type,
    name,
    source,
  }));
  const packing = useMutation({
    mutationFn: () =>
      api<Package>("POST", apiPath(workspace, "extensions", "export"), {
        extensions,
      }),
    onSuccess(packed) {
      const stem = chosen.length === 1 ? chosen[0]?.name : workspace;
      const text = `${JSON.stringify(packed, null, 2)}\n`;
      saveFile(`${stem}.formwork.json`, text);
      toast.success(
        `Exported ${count(packed.extensions.length, "extension")}.`,
      );
    },
    onError: (error) => toast.error(problemOf(error).detail),
  });
  return (
    <Button
      disabled={chosen.length === 0}
      busy={packing.isPending}
      onClick={() => packing.mutate()}
    >
      <Download /> {children}
    </Button>
  );
}
