import { clsx } from "clsx";
import {
  ArrowDown,
  ArrowUp,
  ChevronRight,
  Copy,
  Ellipsis,
  Trash2,
} from "lucide-react";
import { memo } from "react";
import { IssueBadge } from "@/components/ui/badge";
import { IconButton } from "@/components/ui/button";
import { Menu, MenuItem, MenuSeparator } from "@/components/ui/menu";
import { Sentence } from "@/components/ui/sentence";
import { describeValue } from "@/lib/schema/describe";
import { toSpec } from "@/lib/schema/draft";
import type { Address } from "@/lib/schema/edits";
import type { Field } from "@/lib/schema/field";
import { inSentence } from "@/lib/schema/messages";
import { AnyField } from "../field";
import { useChildAddress, useIssueCounts, useScope, useValue } from "../scope";
import type { RowProps } from "./rows-props";

export const SentenceRow = memo(function SentenceRow({
  open,
  onOpen,
  ...row
}: RowProps & { open: boolean; onOpen(id: string | undefined): void }) {
  const { field, id } = row;
  const address = useChildAddress(row.address, id);
  return (
    <>
      <div
        className={clsx(
          "flex items-start pr-1",
          open ? "bg-sunken" : "hover:bg-canvas",
        )}
      >
        <button
          type="button"
          aria-expanded={open}
          className="flex min-h-10 min-w-0 flex-1 items-start gap-2 px-3 py-2.5 text-left text-sm -outline-offset-2"
          onClick={() => onOpen(open ? undefined : id)}
        >
          <ChevronRight
            className={clsx("mt-0.5 text-muted", open && "rotate-90")}
          />
          <Summary field={field.row} address={address} />
        </button>
        {!row.locked && <RowMenu {...row} />}
      </div>
      {open && (
        <div className="border-t p-4">
          <AnyField field={field.row} address={address} bare />
        </div>
      )}
    </>
  );
});

function Summary({ field, address }: { field: Field; address: Address }) {
  const { store, marks } = useScope();
  const spec = toSpec(field, useValue(address), store.context);
  return (
    <>
      <span className="line-clamp-3 min-w-0 flex-1">
        <Sentence>{describeValue(field, spec)}</Sentence>
      </span>
      {marks && <marks.Row address={address} />}
      <IssueBadge {...useIssueCounts(address)} />
    </>
  );
}

export function RowMenu({ field, actions, id, index, total }: RowProps) {
  const name = `${inSentence(field.row.label)} ${index + 1}`;
  return (
    <Menu
      align="end"
      trigger={
        <IconButton
          label={`Actions for ${name}`}
          className={field.display === "rows" ? "mt-1" : "justify-self-end"}
        >
          <Ellipsis />
        </IconButton>
      }
    >
      <MenuItem
        disabled={total >= (field.max ?? Infinity)}
        onSelect={() => actions.duplicate(id)}
      >
        <Copy /> Duplicate
      </MenuItem>
      <MenuItem disabled={index === 0} onSelect={() => actions.move(id, "up")}>
        <ArrowUp /> Move up
      </MenuItem>
      <MenuItem
        disabled={index === total - 1}
        onSelect={() => actions.move(id, "down")}
      >
        <ArrowDown /> Move down
      </MenuItem>
      <MenuSeparator />
      <MenuItem onSelect={() => actions.remove(id)}>
        <Trash2 /> Remove
      </MenuItem>
    </Menu>
  );
}
