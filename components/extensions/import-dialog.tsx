import { useRouter } from "next/navigation";
import { useState } from "react";
import { toast } from "sonner";
import { targetSchema, type Target } from "@/lib/extensions/extension";
import { count } from "@/lib/schema/messages";
import type { Installation } from "@/lib/server/extensions/schemas";
import { api } from "../api";
import { apiPath } from "../paths";
import { LabelledSelect } from "../transfer/labelled-select";
import { Dialog } from "../ui/dialog";
import { InstallationSummary } from "./installation";
import { Rehearsal } from "./rehearsal";
import { SOURCES } from "./wording";

export function ImportDialog({
  workspace,
  isOwner,
  onClose,
}: {
  workspace: string;
  isOwner: boolean;
  onClose(): void;
}) {
  const router = useRouter();
  const [to, setTo] = useState<Target>(isOwner ? "workspace" : "user");
  const [file, setFile] = useState<File>();
  const path = apiPath(workspace, "extensions", "import");
  return (
    <Dialog
      title="Import a package"
      description={`All of its extensions are added${isOwner ? "" : " to your own"}, or none.`}
      onClose={onClose}
    >
      <div className="space-y-4">
        <label className="block space-y-1 text-sm">
          <span className="block font-medium">Package</span>
          <input
            type="file"
            accept=".json,application/json"
            className="block w-full text-muted file:mr-3 file:h-8 file:rounded-md file:border file:border-edge file:bg-surface file:px-3 file:font-medium file:text-ink"
            onChange={({ target }) => setFile(target.files?.[0])}
          />
        </label>
        {isOwner && (
          <LabelledSelect
            label="Add to"
            options={targetSchema.options.map((value) => ({
              value,
              label: SOURCES[value].label,
            }))}
            value={to}
            onChange={(value) => setTo(targetSchema.parse(value))}
          />
        )}
        {file && (
          <Rehearsal
            key={[to, file.name, file.size, file.lastModified].join()}
            verb="Import"
            send={(dryRun) =>
              api<Installation>(
                "POST",
                `${path}?to=${to}&dryRun=${dryRun}`,
                file,
                {
                  "Content-Type": "application/json",
                },
              )
            }
            onDone={({ items }) => {
              toast.success(`Imported ${count(items.length, "extension")}.`);
              router.refresh();
              onClose();
            }}
            onClose={onClose}
          >
            {(result) => <InstallationSummary {...result} />}
          </Rehearsal>
        )}
      </div>
    </Dialog>
  );
}
