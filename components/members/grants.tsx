import { useQuery } from "@tanstack/react-query";
import { Plus, X } from "lucide-react";
import { useRouter } from "next/navigation";
import { useRef, useState } from "react";
import { toast } from "sonner";
import { EVERY_KIND, grantForm } from "@/forms/account/grant";
import type { Kind } from "@/lib/server/forms/kinds";
import type { Grant } from "@/lib/server/members/grants";
import type { Member } from "@/lib/server/members/members";
import type { ResourceSummary } from "@/lib/server/resources/resources";
import { allItems, api, problemOf } from "../api";
import { SchemaForm } from "../form/schema-form";
import { apiPath } from "../paths";
import { Dialog } from "../ui/dialog";
import { ProblemNotice } from "../ui/notice";
import { Loading } from "../ui/page";

interface Props {
  workspace: string;
  /** The member's route. */
  path: string;
  member: Member;
}

/** Whoever creates many resources has as many grants. */
const FEW = 8;

const ACTION = "link inline-flex h-6 items-center gap-0.5 px-1";

function describe(grant: Grant): string {
  if (grant.type === "resource") return grant.resource;
  if (grant.type === "label") return `labelled ${grant.key}=${grant.value}`;
  if (grant.kind === EVERY_KIND) return "every resource";
  return `every ${grant.kind}`;
}

export function Grants({ manages, ...props }: Props & { manages: boolean }) {
  const router = useRouter();
  const [adding, setAdding] = useState(false);
  const [all, setAll] = useState(false);
  const addButton = useRef<HTMLButtonElement>(null);
  const { role, grants } = props.member;
  if (role === "owner") return <p className="text-muted">Edits everything</p>;

  function revoke({ id }: Grant) {
    addButton.current?.focus();
    api("DELETE", `${props.path}/grants/${id}`).then(
      () => router.refresh(),
      (error) => toast(problemOf(error).detail),
    );
  }

  const broadFirst = grants.toSorted(
    (a, b) => Number(a.type === "resource") - Number(b.type === "resource"),
  );
  const shown = all ? broadFirst : broadFirst.slice(0, FEW);
  const nothing =
    role === "editor" ? "Edits only what they add" : "Edits nothing";
  return (
    <div className="flex flex-wrap items-center gap-1.5">
      <span className="text-muted">
        {grants.length > 0 ? "Edits" : nothing}
      </span>
      {shown.map((grant) => (
        <span
          key={grant.id}
          className="inline-flex min-h-6 items-center rounded-md bg-sunken px-2 wrap-anywhere has-[button]:pr-0"
        >
          {describe(grant)}
          {manages && (
            <button
              type="button"
              aria-label={`Revoke the grant on ${describe(grant)}`}
              className="grid size-6 shrink-0 place-items-center rounded-md text-muted hover:text-ink"
              onClick={() => revoke(grant)}
            >
              <X className="size-3.5" />
            </button>
          )}
        </span>
      ))}
      {grants.length > FEW && (
        <button type="button" className={ACTION} onClick={() => setAll(!all)}>
          {all ? "Show fewer" : `${grants.length - FEW} more`}
        </button>
      )}
      {manages && (
        <button
          ref={addButton}
          type="button"
          className={ACTION}
          onClick={() => setAdding(true)}
        >
          <Plus className="size-3.5" /> Grant
        </button>
      )}
      {adding && <GrantDialog {...props} onClose={() => setAdding(false)} />}
    </div>
  );
}

function GrantDialog({
  workspace,
  path,
  member,
  onClose,
}: Props & { onClose(): void }) {
  const router = useRouter();
  const { data: form, error } = useQuery({
    queryKey: ["grant-form", workspace],
    queryFn: () =>
      Promise.all([
        allItems<ResourceSummary>(apiPath(workspace, "resources")),
        allItems<Kind>(apiPath(workspace, "forms")),
      ]),
    select: ([resources, kinds]) =>
      grantForm(
        resources.map(({ name }) => name),
        kinds,
      ),
    gcTime: 0,
  });
  return (
    <Dialog title={`Grant to ${member.email}`} onClose={onClose}>
      {form ? (
        <SchemaForm
          form={form}
          submitLabel="Grant"
          onSubmit={async (grant) => {
            await api("POST", `${path}/grants`, grant);
            router.refresh();
            onClose();
          }}
        />
      ) : error ? (
        <ProblemNotice problem={problemOf(error)} />
      ) : (
        <Loading />
      )}
    </Dialog>
  );
}
