import { useId, useState } from "react";
import type * as z from "zod";
import type { Settled } from "@/components/editor/use-settled";
import { Sentence } from "@/components/ui/sentence";
import { accessQuery, accessTo } from "@/forms/file-storage/access/effective";
import { shareTree } from "@/forms/file-storage/access/tree";
import { describeTarget } from "@/forms/file-storage/target";
import type { JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { EntryLink } from "./entry-link";
import { PermissionBadge } from "./permission-badge";

export default function AccessTester({ spec }: Settled) {
  const [client, setClient] = useState("");
  const [typedPath, setPath] = useState<string>();
  const [firstShare = "/"] = shareTree(spec).keys();
  const path = typedPath ?? firstShare;
  const query = accessQuery.safeParse({
    client: client.trim(),
    path: path.trim(),
  });

  return (
    <div className="space-y-3 text-sm">
      <div className="grid grid-cols-2 gap-2">
        <Input
          label="From address"
          placeholder="10.0.0.5"
          value={client}
          onChange={setClient}
        />
        <Input
          label="To directory"
          placeholder="/media/raw"
          value={path}
          onChange={setPath}
        />
      </div>
      <div aria-live="polite" className="space-y-1">
        {query.success ? (
          <Answer spec={spec} query={query.data} />
        ) : (
          <p className="text-muted">
            <Sentence>{query.error.issues[0]?.message ?? ""}</Sentence>
          </p>
        )}
      </div>
    </div>
  );
}

function Input({
  label,
  onChange,
  ...props
}: {
  label: string;
  placeholder: string;
  value: string;
  onChange(value: string): void;
}) {
  const id = useId();
  return (
    <div className="space-y-1">
      <label htmlFor={id} className="block font-medium">
        {label}
      </label>
      <input
        id={id}
        className="control font-mono"
        autoComplete="off"
        autoCapitalize="off"
        spellCheck={false}
        onChange={(event) => onChange(event.target.value)}
        {...props}
      />
    </div>
  );
}

function Answer({
  spec,
  query,
}: {
  spec: JsonObject;
  query: z.infer<typeof accessQuery>;
}) {
  const { share, granting, stopped } = accessTo(spec, query);

  function refusal(): string {
    if (stopped) return "The service is stopped.";
    if (!share) return "No share holds this directory.";
    const around = share.parent ? ", or on a share around it," : "";
    return `No entry on ${literal(share.directory)}${around} admits this client.`;
  }

  return (
    <>
      <PermissionBadge permission={granting?.grant.permission} />
      <p className="text-muted">
        {granting ? (
          <>
            Granted by <EntryLink granting={granting} />{" "}
            <Sentence>
              {`for ${describeTarget(granting.grant.target)}, on ${granting.node === share ? "" : "the parent share "}${literal(granting.node.directory)}.`}
            </Sentence>
          </>
        ) : (
          <Sentence>{refusal()}</Sentence>
        )}
      </p>
    </>
  );
}
