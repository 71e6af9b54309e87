import { useRouter } from "next/navigation";
import { useState, type ReactNode } from "react";
import { toast } from "sonner";
import { formatKey } from "@/lib/layers/keys";
import { isObject, type JsonObject } from "@/lib/patch/json";
import { merge, type Conflict } from "@/lib/patch/merge";
import { createMergePatch } from "@/lib/patch/merge-patch";
import { describeValue, literal } from "@/lib/schema/describe";
import type { Form } from "@/lib/schema/form";
import type { Versioned } from "@/lib/server/defaults/documents";
import { api, problemOf } from "../api";
import { SchemaForm } from "../form/schema-form";
import { Notice } from "../ui/notice";
import { Sentence } from "../ui/sentence";

/** Edits a versioned document. Saving keeps what others have saved meanwhile. */
export function DocumentForm({
  form,
  path,
  noun,
  saved,
  manages,
  children,
}: {
  form: Form;
  path: string;
  noun: string;
  saved: Versioned;
  manages: boolean;
  /** Drawn inside the form. `base` is what its edits are made to. */
  children?(base: JsonObject): ReactNode;
}) {
  const router = useRouter();
  const [base, setBase] = useState(saved);
  const [conflicts, setConflicts] = useState<Conflict[]>([]);
  // The form opens anew only to take in someone else's edits.
  const [opening, setOpening] = useState({ count: 0, values: saved.values });

  async function save(from: Versioned, mine: JsonObject): Promise<void> {
    try {
      const patch = createMergePatch(from.values, mine);
      const headers = { "If-Match": `"${from.version}"` };
      setBase(await api<Versioned>("PATCH", path, patch, headers));
      setConflicts([]);
      toast(`The ${noun} are saved`);
      router.refresh();
    } catch (error) {
      if (problemOf(error).code !== "stale") throw error;
      const latest = await api<Versioned>("GET", path);
      const found: Conflict[] = [];
      const versions = { base: from.values, mine, theirs: latest.values };
      const merged = merge(form.root.shape, versions, (conflict) => {
        found.push(conflict);
        return "mine";
      });
      const values = isObject(merged) ? merged : {};
      if (found.length === 0) {
        await save(latest, values);
      } else {
        setBase(latest);
        setConflicts(found);
      }
      setOpening((last) => ({ count: last.count + 1, values }));
    }
  }

  return (
    <SchemaForm
      key={opening.count}
      form={form}
      initial={opening.values}
      locked={manages ? undefined : `Only an owner may change the ${noun}.`}
      submitLabel={`Save ${noun}`}
      onSubmit={(values) => save(base, isObject(values) ? values : {})}
    >
      {children?.(base.values)}
      {conflicts.length > 0 && <Conflicts conflicts={conflicts} />}
    </SchemaForm>
  );
}

function Conflicts({ conflicts }: { conflicts: Conflict[] }) {
  return (
    <Notice
      tone="warning"
      role="alert"
      title="Not saved: someone else has changed the same settings"
    >
      <ul>
        {conflicts.map(({ path, theirs }) => {
          const key = formatKey(path.map(String));
          return (
            <li key={key}>
              <Sentence>{`${literal(key)} is now ${describeValue(undefined, theirs)}.`}</Sentence>
            </li>
          );
        })}
      </ul>
      <p className="mt-1">
        The form still has your values. Save again to replace theirs.
      </p>
    </Notice>
  );
}
