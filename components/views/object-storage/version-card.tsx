import { toast } from "sonner";
import { useEditor } from "@/components/editor/editor-context";
import { useSection } from "@/components/editor/use-section";
import { useSettled } from "@/components/editor/use-settled";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { CodeBlock } from "@/components/ui/code-block";
import { ConfirmButton } from "@/components/ui/confirm-button";
import { Time } from "@/components/ui/time";
import { equal, member, type JsonObject } from "@/lib/patch/json";
import { getAt, setAt } from "@/lib/patch/path";
import type { PolicyVersion } from "@/lib/providers/policy-versions";

export function policyNames({ policies }: JsonObject): string[] {
  if (!Array.isArray(policies)) return [];
  return policies.map((policy) => String(member(policy, "name")));
}

/** Nothing if the spec has no such policy. */
function documentPath(spec: JsonObject, policy: string) {
  const index = policyNames(spec).indexOf(policy);
  return index < 0 ? undefined : ["policies", index, "document"];
}

export function VersionCard({
  policy,
  version: { id, isDefault, createdAt, document },
  mayDelete,
  onDelete,
}: {
  policy: string;
  version: PolicyVersion;
  mayDelete: boolean;
  onDelete(): Promise<unknown>;
}) {
  const { session, canEdit } = useEditor();
  const { openFor } = useSection();
  const { spec } = useSettled();
  const place = documentPath(spec, policy);
  const obstacle = place
    ? equal(getAt(spec, place), document) && "The draft has this document."
    : "The draft no longer has this policy.";

  function putInDraft() {
    const { store } = session;
    const path = documentPath(store.spec, policy);
    if (!path) return;
    store.moveToward(setAt(store.spec, path, document));
    toast(`The draft now has the document of ${id}. Review it to apply it.`);
    openFor({ address: ["policies"] });
  }

  return (
    <section aria-label={`Version ${id}`} className="card space-y-3 p-4">
      <div className="flex flex-wrap items-center gap-2 text-sm">
        <h3 className="font-mono font-semibold">{id}</h3>
        {isDefault && <Badge tone="good">Default</Badge>}
        <span className="mr-auto text-muted">
          {createdAt && <Time value={createdAt} />}
        </span>
        {obstacle && <span className="text-muted">{obstacle}</span>}
        <Button disabled={!canEdit || Boolean(obstacle)} onClick={putInDraft}>
          Use this version
        </Button>
        {!isDefault && (
          <ConfirmButton
            look="quiet"
            disabled={!mayDelete}
            question={`Delete ${id} of ${policy}?`}
            consequence="It is deleted at once, and cannot be brought back. The default version stays in effect."
            verb="Delete version"
            onConfirm={onDelete}
          >
            Delete
          </ConfirmButton>
        )}
      </div>
      <CodeBlock label={`document of ${id}`}>
        {JSON.stringify(document, null, 2)}
      </CodeBlock>
    </section>
  );
}
