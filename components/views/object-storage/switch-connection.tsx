import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { api, problemOf } from "@/components/api";
import { useEditor } from "@/components/editor/editor-context";
import { apiPath } from "@/components/paths";
import { Button } from "@/components/ui/button";
import { Notice, ProblemNotice } from "@/components/ui/notice";
import { Sentence } from "@/components/ui/sentence";
import { literal } from "@/lib/schema/describe";
import { useRefreshKeys } from "./service";

/** Moves one of Formwork's own connections to a new key, if that works. */
export function SwitchConnection({
  name,
  accessKeyId,
  secretAccessKey: known,
  allowed,
}: {
  name: string;
  accessKeyId: string;
  /** Asked for, when it is no longer on the screen. */
  secretAccessKey?: string;
  allowed: boolean;
}) {
  const { workspace } = useEditor();
  const [typed, setTyped] = useState("");
  const secretAccessKey = known ?? typed.trim();
  const path = `${apiPath(workspace, "connections", name)}?verify=true`;
  const settings = { accessKeyId, secretAccessKey, sessionToken: null };
  const update = useMutation({
    mutationFn: () => api("PATCH", path, { settings }),
    onSuccess: useRefreshKeys(),
    gcTime: 0,
  });
  const subject = `The connection ${literal(name)}`;

  if (update.isSuccess) {
    return (
      <Notice tone="good" role="status">
        <Sentence>{`${subject} now uses the new key.`}</Sentence>
      </Notice>
    );
  }
  return (
    <div className="space-y-2">
      <Notice tone="warning">
        <Sentence>{`${subject} uses an older key.`}</Sentence>
        {!allowed && " Ask an owner of this workspace to switch it."}
        {allowed && !known && (
          <label className="mt-2 block max-w-sm">
            <span className="font-medium">The new key&apos;s secret</span>
            <input
              type="password"
              autoComplete="new-password"
              className="control mt-1 block font-mono"
              value={typed}
              onChange={({ target }) => setTyped(target.value)}
            />
          </label>
        )}
        {allowed && (
          <Button
            className="mt-2 flex!"
            disabled={secretAccessKey === ""}
            busy={update.isPending}
            onClick={() => update.mutate()}
          >
            Switch it to the new key
          </Button>
        )}
      </Notice>
      {update.error && <ProblemNotice problem={problemOf(update.error)} />}
    </div>
  );
}
