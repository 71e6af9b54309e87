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

interface Editing {
  base: Versioned;
  /** What the form opens with: `base`, and any edits that are not saved. */
  initial: JsonObject;
  conflicts: Conflict[];
}

const opened = (base: Versioned): Editing => ({
  base,
  initial: base.values,
  conflicts: [],
});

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
  children?: ReactNode;
}) {
  const router = useRouter();
  const [editing, setEditing] = useState(opened(saved));

  async function save(base: Versioned, mine: JsonObject): Promise<void> {
    try {
      const patch = createMergePatch(base.values, mine);
      const headers = { "If-Match": `"${base.version}"` };
      setEditing(opened(await api<Versioned>("PATCH", path, patch, headers)));
      toast(`The ${noun} are saved`);
      router.refresh();
    } catch (error) {
      if (problemOf(error).code !== "stale") throw error;
      const latest = await api<Versioned>("GET", path);
      const conflicts: Conflict[] = [];
      const versions = { base: base.values, mine, theirs: latest.values };
      const merged = merge(form.root.shape, versions, (conflict) => {
        conflicts.push(conflict);
        return "mine";
      });
      const initial = isObject(merged) ? merged : {};
      if (conflicts.length === 0) return save(latest, initial);
      setEditing({ base: latest, initial, conflicts });
    }
  }

  const { base, initial, conflicts } = editing;
  return (
    <SchemaForm
      key={base.version}
      form={form}
      initial={initial}
      locked={manages ? undefined : `Only an owner may change the ${noun}.`}
      submitLabel={`Save ${noun}`}
      onSubmit={(values) => save(base, isObject(values) ? values : {})}
    >
      {children}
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
