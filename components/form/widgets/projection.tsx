import { useRef } from "react";
import { toDraft, toSpec } from "@/lib/schema/draft";
import { valueAt } from "@/lib/schema/edits";
import type { FieldOf } from "@/lib/schema/field";
import { AnyField } from "../field";
import type { WidgetProps } from "../field-frame";
import { OwnIssues } from "../issue-list";
import { useChildAddress, useFocusTarget, useScope, useStore } from "../scope";
import { useInput } from "../use-input";
import { JsonEditor } from "./json";

type Props = WidgetProps<FieldOf<"projection">>;

export function ProjectionField(props: Props) {
  return props.field.jsonLabel ? (
    <ViewAndJson {...props} />
  ) : (
    <View {...props} />
  );
}

function View({ field, address, bare, cell }: Props) {
  const frame = useRef<HTMLDivElement>(null);
  useFocusTarget(address, frame);
  return (
    <div ref={frame}>
      <AnyField
        field={field.shown}
        address={useChildAddress(address, "view")}
        bare={bare}
        cell={cell}
      />
      <OwnIssues address={address} />
    </div>
  );
}

function ViewAndJson({ field, address, bare, locked }: Props) {
  const { context } = useScope().store;
  const input = useInput(address);
  const stored = toSpec(field, input.value, context);
  // The view cannot write into text that does not parse.
  const broken = useStore(
    ({ draft }) => typeof valueAt(draft, [...address, "source"]) === "string",
  );

  return (
    <div className="@container">
      <div className="grid gap-6 @4xl:grid-cols-[3fr_2fr]">
        <fieldset disabled={broken}>
          {broken && (
            <p className="mb-3 text-sm text-muted">
              Fix the JSON to edit here again.
            </p>
          )}
          <AnyField
            field={field.shown}
            address={useChildAddress(address, "view")}
            bare={bare}
          />
        </fieldset>
        <JsonEditor
          field={{ ...field, label: field.jsonLabel ?? field.label }}
          address={address}
          locked={locked}
          input={{
            ...input,
            value: stored,
            set: (value, typed) =>
              input.set(toDraft(field, value, context), typed),
          }}
        />
      </div>
    </div>
  );
}
