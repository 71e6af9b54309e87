import { useMemo, useRef, useState } from "react";
import { valueAt } from "@/lib/schema/edits";
import { switchBranch } from "@/lib/schema/switch-branch";
import type { FieldOf, Option } from "@/lib/schema/field";
import { AnyField } from "../field";
import { ContainerFrame, type WidgetProps } from "../field-frame";
import { useChildAddress, useFocusTarget, useScope, useStore } from "../scope";
import { plainly } from "../use-input";
import { RadioCards } from "./radio-cards";

export function VariantField(props: WidgetProps<FieldOf<"variant">>) {
  const { field, address } = props;
  const { store, marks } = useScope();
  const choiceAddress = useChildAddress(address, "choice");
  const choice = useStore(({ draft }) =>
    plainly(valueAt(draft, choiceAddress)),
  );
  const branchAddress = useMemo(
    () => [...address, "branches", choice],
    [address, choice],
  );
  const choices = useRef<HTMLDivElement>(null);
  useFocusTarget(choiceAddress, choices);
  const branch = field.branches[choice]?.field;
  const hasInputs =
    branch?.widget !== "group" ||
    Object.keys(branch.fields).length > 0 ||
    branch.others !== undefined;
  const [cameAs] = useState(choice);

  const options: Option[] = Object.entries(field.branches)
    .filter(
      ([name, { fallback }]) => !fallback || name === choice || name === cameAs,
    )
    .map(([value, { field }]) => ({
      value,
      label: field.label,
    }));
  if (field.optional)
    options.unshift({ value: "", label: field.noneLabel ?? "None" });

  function choose(name: string) {
    if (field.verbatim) {
      const { draft, context } = store;
      return store.editAll(switchBranch(field, draft, address, name, context));
    }
    store.edit({
      op: "set",
      at: choiceAddress,
      value: name || undefined,
    });
    // An explicit choice also replaces a stored value that fitted no branch.
    const stray = [...address, "unrecognised"];
    if (valueAt(store.draft, stray) !== undefined)
      store.edit({ op: "set", at: stray });
  }

  return (
    <ContainerFrame {...props}>
      <div
        ref={choices}
        className="relative w-fit"
        onFocus={() => store.noteFocus(choiceAddress)}
        onBlur={() => store.noteFocus(undefined)}
      >
        <RadioCards
          options={options}
          value={choice}
          disabled={props.locked}
          onChange={choose}
        />
        {marks && <marks.Field address={choiceAddress} />}
      </div>
      {branch && (hasInputs || branch.help) && (
        <div className="mt-3 border-l-2 pl-4">
          <AnyField key={choice} field={branch} address={branchAddress} bare />
        </div>
      )}
    </ContainerFrame>
  );
}
