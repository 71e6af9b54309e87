import { FileCode } from "lucide-react";
import { EXAMPLES } from "@/forms/custom/sources/examples";
import { SOURCE_TYPES, sourceTypeSchema } from "@/forms/custom/sources/source";
import { count } from "@/lib/schema/messages";
import type { OwnForm } from "@/lib/server/forms/schemas";
import { pagePath } from "../paths";
import { Badge } from "../ui/badge";
import { LinkList, LinkRow } from "../ui/link-list";
import { Time } from "../ui/time";

export function FormList({
  workspace,
  forms,
}: {
  workspace: string;
  forms: Omit<OwnForm, "source">[];
}) {
  return (
    <LinkList label="Forms">
      {forms.map(({ kind, title, description, ...form }) => (
        <LinkRow
          key={kind}
          href={pagePath(workspace, "forms", kind)}
          icon={<FileCode />}
          title={title}
          detail={description ? `${kind} · ${description}` : kind}
        >
          <span>{count(form.resources, "resource")}</span>
          <Badge>Version {form.version}</Badge>
          <Time value={form.createdAt} />
        </LinkRow>
      ))}
    </LinkList>
  );
}

export function ExampleList({ workspace }: { workspace: string }) {
  return (
    <section className="space-y-2">
      <h2 className="font-medium">Start from an example</h2>
      <LinkList label="Examples">
        {sourceTypeSchema.options.map((type) => (
          <LinkRow
            key={type}
            href={`${pagePath(workspace, "new-form")}?example=${type}`}
            icon={<FileCode />}
            title={SOURCE_TYPES[type]}
            detail={EXAMPLES[type].hint}
          />
        ))}
      </LinkList>
    </section>
  );
}
