import { useMutation } from "@tanstack/react-query";
import type { CorsRequest } from "@/forms/bucket/cors/request";
import { equal } from "@/lib/patch/json";
import type { LivePreflight } from "@/lib/server/resources/preflight";
import { api, problemOf } from "@/components/api";
import { useEditor } from "@/components/editor/editor-context";
import { apiPath } from "@/components/paths";
import { Button } from "@/components/ui/button";
import { Notice, ProblemNotice } from "@/components/ui/notice";
import { ResponseHeaders } from "./response-headers";

export function LiveCheck({
  request,
  edited,
}: {
  request: CorsRequest;
  /** Whether the draft's rules differ from the applied ones. */
  edited: boolean;
}) {
  const { workspace, resource } = useEditor();
  const path = apiPath(workspace, "resources", resource.name, "preflight");
  const check = useMutation({
    mutationFn: (sent: CorsRequest) => api<LivePreflight>("POST", path, sent),
  });
  // An answer to another request would mislead.
  const current = equal(check.variables, request);

  return (
    <>
      <div className="flex items-center gap-3">
        <Button busy={check.isPending} onClick={() => check.mutate(request)}>
          Check live
        </Button>
        <p className="text-xs text-muted">
          Asks the real bucket, so it tests what is applied, not this draft.
        </p>
      </div>
      {current && check.error && (
        <ProblemNotice problem={problemOf(check.error)} />
      )}
      {current && check.data && <Answer {...check.data} edited={edited} />}
    </>
  );
}

function Answer({
  allowed,
  status,
  headers,
  edited,
}: LivePreflight & { edited: boolean }) {
  const unusual = status >= 300 && status !== 403;
  return (
    <>
      <Notice
        role="status"
        tone={allowed ? "good" : "warning"}
        title={`The live bucket ${allowed ? "allows" : "refuses"} it`}
      >
        It answered with status {status}.
        {unusual && " That is not a CORS refusal, so test the connection."}
        {edited && " Your edits to the rules are not applied yet."}
      </Notice>
      <ResponseHeaders headers={headers} />
    </>
  );
}
