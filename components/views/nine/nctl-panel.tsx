import { useDeferredValue, useMemo, useState } from "react";
import { toast } from "sonner";
import { useEditor } from "@/components/editor/editor-context";
import { useSection } from "@/components/editor/use-section";
import { Differences } from "@/components/review/differences";
import { useDraftSpec } from "@/components/transfer/use-draft-spec";
import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { Panel } from "@/components/ui/page";
import { Sentence } from "@/components/ui/sentence";
import { patchBucket } from "@/forms/nine-bucket/nctl";
import { FlagError } from "@/forms/nine-bucket/nctl/chunks";
import {
  CommandLineError,
  parseCommandLine,
} from "@/forms/nine-bucket/nctl/command-line";
import { patchableSchema } from "@/forms/nine-bucket/nctl/parts";
import type { JsonObject } from "@/lib/patch/json";
import { fromPointer } from "@/lib/patch/path";
import { describeChanges } from "@/lib/schema/describe";
import { count } from "@/lib/schema/messages";

const EXAMPLE = `--cors 'origins=https://app.example.com' \\
--lifecycle-policy 'prefix=tmp/;expire-after-days=7;is-live=true'`;

function attempt(current: JsonObject, line: string) {
  if (line.trim() === "") return { spec: current };
  const { data } = patchableSchema.safeParse(current);
  if (!data) return { spec: current, fault: "Fix the draft's errors first." };
  try {
    return { spec: patchBucket(data, parseCommandLine(line)) };
  } catch (error) {
    if (error instanceof FlagError || error instanceof CommandLineError) {
      return { spec: current, fault: error.message };
    }
    throw error;
  }
}

export default function NctlPanel() {
  const { form, session, canEdit } = useEditor();
  const { openFor } = useSection();
  const current = useDraftSpec();
  const [text, setText] = useState("");
  const line = useDeferredValue(text);

  const { spec, fault, differences } = useMemo(() => {
    const { spec, fault } = attempt(current, line);
    const differences = describeChanges(form.root, current, spec);
    return { spec, fault, differences };
  }, [form, current, line]);
  const [first] = differences;
  const changes = count(differences.length, "change");

  function accept() {
    session.store.moveToward(spec);
    openFor({ address: fromPointer(first?.pointer ?? "") });
    toast(`Added ${changes} to the draft`);
  }

  return (
    <Panel
      title="Edit with nctl's flags"
      description={
        <Sentence>
          Paste an `nctl update bucket` command, or just its flags for CORS,
          permissions, lifecycle policies and hostnames. They are applied to
          this draft, and policies that you do not name are kept.
        </Sentence>
      }
    >
      <textarea
        aria-label="Flags"
        rows={5}
        spellCheck={false}
        placeholder={EXAMPLE}
        className="control block py-2 font-mono text-xs leading-5"
        value={text}
        onChange={({ target }) => setText(target.value)}
      />
      <div role="status" className="text-sm">
        {fault ? (
          <Notice tone="warning">
            <Sentence>{fault}</Sentence>
          </Notice>
        ) : (
          line.trim() && (
            <p className="font-medium">
              {first ? `${changes} to the draft` : "This changes nothing."}
            </p>
          )
        )}
      </div>
      {first && <Differences differences={differences} />}
      <div className="flex flex-wrap items-center justify-between gap-2">
        <p className="text-xs text-muted">
          {canEdit
            ? "Nothing is applied until you review it."
            : "You may view this bucket, but not edit it."}
        </p>
        <Button
          look="primary"
          disabled={!first || !canEdit || line !== text}
          onClick={accept}
        >
          Add to draft
        </Button>
      </div>
    </Panel>
  );
}
