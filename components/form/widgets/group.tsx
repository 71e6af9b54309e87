import { Plus } from "lucide-react";
import { use, useState } from "react";
import { Button } from "@/components/ui/button";
import { toSpec } from "@/lib/schema/draft";
import { valueAt } from "@/lib/schema/edits";
import type { Field, FieldOf } from "@/lib/schema/field";
import { AnnotatorContext } from "../annotator";
import { MemberField } from "../field";
import { ContainerFrame, type WidgetProps } from "../field-frame";
import { useScope, useStore, useTargetKey } from "../scope";

const canFold = ({ optional, widget, when }: Field) =>
  optional && !when && (widget === "group" || widget === "list");

/** Optional parts that are not in use fold away, until they are asked for. */
export function GroupField(props: WidgetProps<FieldOf<"group">>) {
  const { field, address } = props;
  const { store } = useScope();
  const annotator = use(AnnotatorContext);
  const members = Object.entries(field.fields);
  const foldable = members.filter(([, member]) => canFold(member));
  const target = useTargetKey(address);
  const inUse = useStore(({ draft, context }) =>
    foldable
      .filter(([name, member]) =>
        toSpec(member, valueAt(draft, [...address, name]), context),
      )
      .map(([name]) => name)
      .join("/"),
  );

  // Once unfolded, a part stays, so that emptying it does not snatch it away.
  const [unfolded, setUnfolded] = useState<string[]>([]);
  const wanted = foldable
    .map(([name]) => name)
    .filter(
      (name) =>
        name === target ||
        inUse.split("/").includes(name) ||
        annotator?.unfolds?.([...address, name]),
    );
  if (wanted.some((name) => !unfolded.includes(name))) {
    setUnfolded([...new Set([...unfolded, ...wanted])]);
  }
  const folded =
    foldable.length > 1
      ? foldable.filter(([name]) => !unfolded.includes(name))
      : [];

  return (
    <ContainerFrame {...props}>
      <div className="flex flex-wrap gap-4">
        {members
          .filter((member) => !folded.includes(member))
          .map(([name, { widget }]) => (
            <div
              key={name}
              className={`min-w-0 empty:hidden ${widget === "number" ? "grow basis-56" : "basis-full"}`}
            >
              <MemberField group={field} address={address} name={name} />
            </div>
          ))}
        {folded.length > 0 && !props.locked && (
          <div className="-ml-2 flex flex-wrap">
            {folded.map(([name, { label }]) => (
              <Button
                key={name}
                look="quiet"
                onClick={() => store.focus([...address, name])}
              >
                <Plus /> {label}
              </Button>
            ))}
          </div>
        )}
      </div>
    </ContainerFrame>
  );
}
