import type { Plan } from "@/lib/server/changes/schemas";
import { useEditor } from "../editor/editor-context";
import { apiPath } from "../paths";
import { CodeBlock } from "../ui/code-block";
import { Disclosure } from "../ui/disclosure";
import { curlCommand } from "./curl";

/** The same change as a program would send it. */
export function RequestDetails({
  plan,
  options,
}: {
  plan: Plan;
  options: Record<string, string>;
}) {
  const { workspace, resource } = useEditor();
  const url = new URL(
    `/api/v1${apiPath(workspace, "resources", resource.name)}`,
    location.origin,
  );
  url.search = String(
    new URLSearchParams({
      ...options,
      ...(plan.destructive && { confirm: resource.name }),
    }),
  );
  return (
    <div className="space-y-2 px-1">
      <Disclosure title="JSON patch">
        <CodeBlock label="JSON patch">
          {JSON.stringify(plan.patch, null, 2)}
        </CodeBlock>
      </Disclosure>
      <Disclosure title="The same with curl">
        {plan.nulls && (
          <p className="mb-2 text-sm text-muted">
            This change sets a value to null, which a patch would remove
            instead. To do the same through the API, upload the file.
          </p>
        )}
        <CodeBlock label="curl command">
          {curlCommand(url.href, plan.patch)}
        </CodeBlock>
      </Disclosure>
    </div>
  );
}
