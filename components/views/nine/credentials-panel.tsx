import { useMutation, useQuery } from "@tanstack/react-query";
import { Eye, EyeOff } from "lucide-react";
import { useState } from "react";
import { api, problemOf } from "@/components/api";
import { useEditor } from "@/components/editor/editor-context";
import { apiPath } from "@/components/paths";
import { Button } from "@/components/ui/button";
import { CodeBlock } from "@/components/ui/code-block";
import { Notice, ProblemNotice } from "@/components/ui/notice";
import { Loading, Panel } from "@/components/ui/page";
import type { RevealedKeys } from "@/lib/providers/credentials";
import type { CredentialRights } from "@/lib/server/resources/credentials";
import { ResetDialog } from "./reset-dialog";

export default function CredentialsPanel() {
  const { workspace, resource } = useEditor();
  const path = apiPath(workspace, "resources", resource.name, "credentials");
  const [confirming, setConfirming] = useState(false);
  const rights = useQuery({
    queryKey: [path],
    queryFn: () => api<CredentialRights>("GET", path),
  });
  const reveal = useMutation({
    mutationFn: () => api<RevealedKeys>("POST", `${path}/reveal`),
    // Nothing keeps the keys once they are hidden.
    gcTime: 0,
  });

  if (rights.error) return <ProblemNotice problem={problemOf(rights.error)} />;
  if (!rights.data) return <Loading>Loading…</Loading>;
  const { mayReveal, locked } = rights.data;
  const keys = reveal.data;

  return (
    <div className="space-y-4">
      <Panel
        title="S3 keys"
        description="They are read from the provider each time, and never stored here. The audit log says who revealed them."
        actions={
          <Button
            disabled={!mayReveal}
            busy={reveal.isPending}
            onClick={() => (keys ? reveal.reset() : reveal.mutate())}
          >
            {keys ? <EyeOff /> : !reveal.isPending && <Eye />}
            {keys ? "Hide keys" : "Reveal keys"}
          </Button>
        }
      >
        {!mayReveal && <p className="text-sm text-muted">{locked}</p>}
        {reveal.error && <ProblemNotice problem={problemOf(reveal.error)} />}
        {keys && <Keys {...keys} />}
      </Panel>

      <Panel
        title="Reset"
        description="Replaces both keys. Whatever uses the present ones loses access."
        actions={
          <Button disabled={!!locked} onClick={() => setConfirming(true)}>
            Reset keys…
          </Button>
        }
      >
        {locked && mayReveal && <p className="text-sm text-muted">{locked}</p>}
      </Panel>

      {confirming && (
        <ResetDialog
          name={resource.name}
          path={path}
          onReset={() => reveal.reset()}
          onClose={() => setConfirming(false)}
        />
      )}
    </div>
  );
}

function Keys({ accessKeyId, secretAccessKey, resetting }: RevealedKeys) {
  const keys = {
    "Access key ID": accessKeyId,
    "Secret access key": secretAccessKey,
  };
  return (
    <>
      {resetting && (
        <Notice tone="warning" role="status">
          A reset is under way, so these may be the old keys. Reveal them again
          once the Status tab says that it has ended.
        </Notice>
      )}
      {Object.entries(keys).map(([label, value]) => (
        <div key={label} className="space-y-1">
          <p className="text-sm font-medium">{label}</p>
          <CodeBlock label={label}>{value}</CodeBlock>
        </div>
      ))}
    </>
  );
}
