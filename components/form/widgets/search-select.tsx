import { useQuery } from "@tanstack/react-query";
import { clsx } from "clsx";
import { Command } from "cmdk";
import { Check, ChevronsUpDown } from "lucide-react";
import { Popover } from "radix-ui";
import { useState } from "react";
import { problemOf } from "@/components/api";
import { literal } from "@/lib/schema/describe";
import { Sentence } from "@/components/ui/sentence";
import type { FieldOf, Option } from "@/lib/schema/field";
import { useScope } from "../scope";
import { plainly, type Input } from "../use-input";
import { optionsQuery } from "./options-query";

const MAX_SHOWN = 100;

export default function SearchSelect({
  field,
  input,
  options,
  source,
  placeholder,
  locked,
}: {
  field: FieldOf<"select">;
  input: Input;
  options: Option[];
  source: string | undefined;
  placeholder: string;
  locked?: boolean;
}) {
  const { apiBase } = useScope();
  const [open, setOpen] = useState(false);
  const [search, setSearch] = useState("");
  const loaded = useQuery(optionsQuery(apiBase, source));

  const value = plainly(input.value);
  // What the provider says of a value replaces a mere suggestion of it.
  const offered = [...options, ...(loaded.data ?? [])];
  const all = [...new Map(offered.map((o) => [o.value, o])).values()];
  const wanted = search.trim();
  const matching = all.filter((option) =>
    Object.values(option)
      .join(" ")
      .toLowerCase()
      .includes(wanted.toLowerCase()),
  );
  const offerTyped =
    field.custom && wanted && !all.some((o) => o.value === wanted);

  function choose(next: string | undefined) {
    input.set(next);
    setOpen(false);
  }

  return (
    <>
      <Popover.Root
        open={open}
        onOpenChange={(next) => {
          setOpen(next);
          setSearch("");
        }}
      >
        <Popover.Trigger
          {...input.attributes}
          onBlur={open ? undefined : input.attributes.onBlur}
          role="combobox"
          disabled={locked}
          className="control flex max-w-sm items-center justify-between gap-2 text-left"
        >
          <span className={clsx("truncate", !value && "text-muted")}>
            {all.find((option) => option.value === value)?.label ??
              (value || placeholder)}
          </span>
          <ChevronsUpDown className="text-muted" />
        </Popover.Trigger>
        <Popover.Portal>
          <Popover.Content
            aria-label={field.label}
            align="start"
            sideOffset={4}
            collisionPadding={8}
            className="floating w-(--radix-popover-trigger-width) min-w-64"
          >
            <Command shouldFilter={false} label={`Search for ${field.label}`}>
              <Command.Input
                value={search}
                onValueChange={setSearch}
                placeholder={
                  field.custom ? "Search, or type a value…" : "Search…"
                }
                className="h-9 w-full border-b px-3 text-sm outline-none"
              />
              <Command.List className="max-h-72 overflow-y-auto p-1">
                {matching.slice(0, MAX_SHOWN).map((option) => (
                  <Command.Item
                    key={option.value}
                    value={`option ${option.value}`}
                    className="menu-item"
                    onSelect={() => choose(option.value)}
                  >
                    <Check
                      className={
                        option.value === value ? undefined : "invisible"
                      }
                    />
                    <span className="flex flex-1 flex-wrap items-baseline justify-between gap-x-2">
                      <span className="wrap-anywhere">
                        {option.label ?? option.value}
                      </span>
                      <span className="text-xs text-muted">{option.hint}</span>
                    </span>
                  </Command.Item>
                ))}
                {offerTyped && (
                  <Command.Item
                    value="typed"
                    className="menu-item"
                    onSelect={() => choose(wanted)}
                  >
                    <span>
                      <Sentence>{`Use ${literal(wanted)}`}</Sentence>
                    </span>
                  </Command.Item>
                )}
                {field.optional && value && !wanted && (
                  <Command.Item
                    value="clear"
                    className="menu-item text-muted"
                    onSelect={() => choose(undefined)}
                  >
                    Clear
                  </Command.Item>
                )}
              </Command.List>
              <p
                role="status"
                className="px-3 pb-2 text-sm text-muted empty:hidden"
              >
                {loaded.isLoading
                  ? "Asking the provider…"
                  : matching.length > MAX_SHOWN
                    ? "Type to narrow the list."
                    : matching.length === 0 &&
                      !offerTyped &&
                      "Nothing was found."}
              </p>
            </Command>
          </Popover.Content>
        </Popover.Portal>
      </Popover.Root>
      {loaded.error && (
        <p role="alert" className="mt-1 text-sm text-error">
          The options could not be loaded. {problemOf(loaded.error).detail}{" "}
          <button
            type="button"
            className="link"
            onClick={() => loaded.refetch()}
          >
            Try again
          </button>
        </p>
      )}
    </>
  );
}
