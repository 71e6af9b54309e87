import dynamic from "next/dynamic";
import { stableText, type JsonObject, type Slot } from "@/lib/patch/json";
import type { FieldOf, Option } from "@/lib/schema/field";
import { FieldFrame, type WidgetProps } from "../field-frame";
import { siblingsAt, useScope, useStore } from "../scope";
import { plainly, useInput, type Input } from "../use-input";
import { RadioCards } from "./radio-cards";

const SearchSelect = dynamic(() => import("./search-select"), {
  loading: () => <div className="control" />,
});

/** Beyond this, a list is quicker to search than to read. */
const FEW = 8;

const NOTHING: JsonObject = {};

function asJsonText(input: Input): Input {
  const parse = (text: Slot) =>
    typeof text === "string" ? JSON.parse(text) : undefined;
  return {
    ...input,
    value: stableText(input.value) || undefined,
    set: (text) => input.set(parse(text)),
  };
}

export function SelectField(props: WidgetProps<FieldOf<"select">>) {
  const { field, address, locked, cell } = props;
  const own = useInput(address);
  const stored =
    own.value === undefined ? { ...own, value: field.assumed } : own;
  const input = field.encoded ? asJsonText(stored) : stored;
  const { context } = useScope().store;
  const fixed = Array.isArray(field.options) && !field.source;
  const siblings = useStore(({ draft }) =>
    fixed ? NOTHING : siblingsAt(draft, address),
  );
  const spec = useStore((store) => (fixed ? NOTHING : store.spec));
  const options = Array.isArray(field.options)
    ? field.options
    : field.options(siblings, { spec, context });
  const value = plainly(input.value);
  const placeholder =
    field.placeholder ?? (field.optional ? "Not set" : "Choose…");

  if (field.source || field.custom || options.length > FEW) {
    const source = field.source?.(siblings, { spec, context });
    return (
      <FieldFrame {...props} input={input}>
        <SearchSelect
          {...{ field, input, options, source, placeholder, locked }}
        />
      </FieldFrame>
    );
  }

  if (!cell && !field.optional && !locked && options.some(({ hint }) => hint)) {
    return (
      <FieldFrame {...props} input={input} grouped>
        <RadioCards options={options} value={value} onChange={input.set} />
      </FieldFrame>
    );
  }

  const isOffered = options.some((option) => option.value === value);
  const shown: Option[] =
    isOffered || !value ? options : [...options, { value }];
  return (
    <FieldFrame {...props} input={input}>
      <select
        {...input.attributes}
        className={cell ? "control block" : "control block max-w-sm"}
        disabled={locked}
        value={value}
        onChange={({ target }) => input.set(target.value || undefined)}
      >
        {((field.optional && (!field.initial || field.verbatim)) || !value) && (
          <option value="">{placeholder}</option>
        )}
        {shown.map(({ value, label = value }) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
    </FieldFrame>
  );
}
