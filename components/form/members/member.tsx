import { clsx } from "clsx";
import { ChevronRight } from "lucide-react";
import { memo, useState, type ReactNode } from "react";
import { IssueBadge } from "@/components/ui/badge";
import { isObject, keysOf, type Slot } from "@/lib/patch/json";
import { startsWith } from "@/lib/patch/path";
import { isShown, toDraft, toSpec } from "@/lib/schema/draft";
import { valueAt, type Address } from "@/lib/schema/edits";
import { childField, type Field, type FieldOf } from "@/lib/schema/field";
import { count } from "@/lib/schema/messages";
import { MemberField } from "../field";
import { useChildAddress, useIssueCounts, useScope, useStore } from "../scope";
import { KeyInput } from "./key-input";
import { MemberMenu } from "./member-menu";

const MAX_NAMED = 6;

/** One member of a verbatim group. A part with members of its own folds away. */
export const Member = memo(function Member({
  group,
  address,
  name,
  alone,
  startsOpen,
}: {
  group: FieldOf<"group">;
  address: Address;
  name: string;
  alone: boolean;
  startsOpen: boolean;
}) {
  const { store, readOnly } = useScope();
  const own = useChildAddress(address, name);
  const [renaming, setRenaming] = useState(false);
  const field = childField(group, name);
  const shown = useStore(
    ({ draft }) =>
      field &&
      isShown(field, name, valueAt(draft, address)) &&
      !repeatsChoice(field, own, draft),
  );
  if (!field || !shown) return null;

  function rename(key: string) {
    const next = childField(group, key);
    if (!field || !next) return;
    const { draft, context } = store;
    const spec = toSpec(field, valueAt(draft, own), context);
    const at = [...address, key];
    store.editAll([
      { op: "set", at: own },
      { op: "set", at, value: toDraft(next, spec, context) ?? {} },
    ]);
    store.focus(at);
  }

  const isEntry = !Object.hasOwn(group.fields, name);
  const folds = !alone && hasParts(field, isEntry);
  const menu = !readOnly && (
    <MemberMenu
      field={field}
      address={own}
      onRename={isEntry ? () => setRenaming(true) : undefined}
    />
  );
  const content = (
    <MemberField
      group={group}
      address={address}
      name={name}
      bare={folds || (alone && hasParts(field, true))}
    />
  );

  return (
    <div className={clsx("min-w-0", folds && "folding [.folding+&]:-mt-2")}>
      {renaming && (
        <div className="mb-2">
          <KeyInput
            {...{ group, address }}
            current={name}
            onSubmit={rename}
            onClose={() => setRenaming(false)}
          />
        </div>
      )}
      {folds ? (
        <Card {...{ field, menu, startsOpen }} address={own}>
          {content}
        </Card>
      ) : (
        <div className="flex items-start gap-1">
          <div className="min-w-0 flex-1">{content}</div>
          <div className="-mt-0.5 w-6 shrink-0 pointer-fine:not-focus-within:not-has-aria-expanded:not-[:hover>*]:opacity-0">
            {menu}
          </div>
        </div>
      )}
    </div>
  );
});

/** A branch's discriminator would only say again which branch was chosen. */
function repeatsChoice(field: Field, address: Address, draft: Slot): boolean {
  if (field.widget !== "select" || field.optional || field.custom) return false;
  const { options, initial } = field;
  const isConstant = Array.isArray(options) && options.length === 1;
  const inBranch = address.at(-3) === "branches";
  return (
    isConstant &&
    inBranch &&
    initial !== undefined &&
    valueAt(draft, address) === initial
  );
}

/** An entry of a map folds whatever its form, since there may be many. */
function hasParts(field: Field, isEntry: boolean): boolean {
  if (field.widget === "list") return isEntry;
  if (field.widget !== "variant") return field.widget === "group";
  const branches = Object.values(field.branches);
  return isEntry && branches.some((branch) => hasParts(branch.field, false));
}

function summaryOf(spec: Slot): string {
  if (spec === undefined) return "Not set";
  if (spec === null) return "null";
  if (Array.isArray(spec)) return count(spec.length, "item");
  if (!isObject(spec)) return "Set";
  const keys = keysOf(spec);
  const more = keys.length > MAX_NAMED ? ", …" : "";
  return keys.slice(0, MAX_NAMED).join(", ") + more || "Empty";
}

/** Its fields are mounted only while it is open. */
function Card({
  field,
  address,
  menu,
  startsOpen,
  children,
}: {
  field: Field;
  address: Address;
  menu: ReactNode;
  startsOpen: boolean;
  children: ReactNode;
}) {
  const { marks } = useScope();
  const [open, setOpen] = useState(startsOpen);
  const wanted = useStore(
    ({ target }) => target && startsWith(target, address),
  );
  if (wanted && !open) setOpen(true);
  const summary = useStore(({ draft, context }) =>
    open ? "" : summaryOf(toSpec(field, valueAt(draft, address), context)),
  );

  return (
    <div className="rounded-lg border">
      <div
        className={clsx(
          "flex items-center rounded-t-lg pr-2",
          open ? "bg-canvas" : "rounded-b-lg hover:bg-canvas",
        )}
      >
        <button
          type="button"
          aria-expanded={open}
          className="flex min-h-10 min-w-0 flex-1 items-center gap-2 px-3 text-left text-sm -outline-offset-2"
          onClick={() => setOpen(!open)}
        >
          <ChevronRight
            className={clsx("shrink-0 text-muted", open && "rotate-90")}
          />
          <span className="font-semibold wrap-anywhere">{field.label}</span>
          <span className="min-w-0 flex-1 truncate text-xs text-muted">
            {summary}
          </span>
          {marks && <marks.Row address={address} />}
          <IssueBadge {...useIssueCounts(address)} />
        </button>
        {menu}
      </div>
      {open && <div className="border-t p-2.5 sm:p-4">{children}</div>}
    </div>
  );
}
