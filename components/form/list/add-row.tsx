import { ChevronDown, Plus } from "lucide-react";
import { Button } from "@/components/ui/button";
import { Menu, MenuItem } from "@/components/ui/menu";
import { Sentence } from "@/components/ui/sentence";
import type { Json } from "@/lib/patch/json";
import type { FieldOf } from "@/lib/schema/field";
import { inSentence } from "@/lib/schema/messages";

export function AddRow({
  field,
  total,
  onAdd,
}: {
  field: FieldOf<"list">;
  total: number;
  onAdd(spec?: Json): void;
}) {
  const full = total >= (field.max ?? Infinity);
  return (
    <div className="flex flex-wrap items-center gap-2">
      <Button disabled={full} onClick={() => onAdd()}>
        <Plus />
        Add {inSentence(field.row.label)}
      </Button>
      {field.presets && (
        <Menu
          trigger={
            <Button look="quiet" disabled={full}>
              Start from a preset
              <ChevronDown />
            </Button>
          }
        >
          {field.presets.map(({ label, hint = "", value }) => (
            <MenuItem key={label} onSelect={() => onAdd(value)}>
              <div className="py-0.5">
                <p className="font-medium">{label}</p>
                <p className="text-xs text-muted">
                  <Sentence>{hint}</Sentence>
                </p>
              </div>
            </MenuItem>
          ))}
        </Menu>
      )}
      {full && (
        <span className="text-xs text-muted">
          The limit is {field.max?.toLocaleString("en")}.
        </span>
      )}
    </div>
  );
}
