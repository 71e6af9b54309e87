import { clsx } from "clsx";
import { Lock } from "lucide-react";
import { useRef, type ComponentProps, type ReactNode } from "react";
import type { Address } from "@/lib/schema/edits";
import type { Field } from "@/lib/schema/field";
import { Sentence } from "../ui/sentence";
import { IssueList, OwnIssues } from "./issue-list";
import { useFocusTarget, useScope } from "./scope";
import type { Input } from "./use-input";

export interface WidgetProps<F extends Field = Field> {
  field: F;
  address: Address;
  /** In a grid: the row's name. The column's heading then stands for the label. */
  cell?: string;
  /** It is immutable and has been applied, or the user may only look. */
  locked?: boolean;
  /** Its label has already been shown, as a tab or as a choice. */
  bare?: boolean;
}

export function Help({ children }: { children?: string }) {
  if (!children) return null;
  return (
    <p className="mt-1 text-xs leading-5 text-muted">
      <Sentence>{children}</Sentence>
    </p>
  );
}

/** Short values get short controls. */
const WIDTHS: Partial<Record<Field["widget"], string>> = {
  number: "w-fit",
  date: "w-fit",
  "multi-select": "w-fit",
};

/** A control's label, help and issues. */
export function FieldFrame({
  field,
  address,
  cell,
  bare,
  locked,
  input,
  subject,
  grouped,
  inline,
  children,
}: WidgetProps & {
  input: Input;
  subject?: ComponentProps<typeof IssueList>["subject"];
  /** It has several controls, such as radio buttons. */
  grouped?: boolean;
  /** The control sits beside its label, as a switch does. */
  inline?: boolean;
  children: ReactNode;
}) {
  const frame = useRef<HTMLDivElement>(null);
  useFocusTarget(address, frame);
  const { id, "aria-describedby": notesId } = input.attributes;
  const { store, marks } = useScope();
  const fixed = locked && field.immutable;
  const Label = grouped ? "span" : "label";

  return (
    <div
      ref={frame}
      className={clsx("min-w-0", inline && "grid grid-cols-[auto_1fr] gap-x-3")}
      onFocus={() => store.noteFocus(address)}
      onBlur={() => store.noteFocus(undefined)}
      {...(grouped && {
        role: "group",
        "aria-labelledby": `${id}-label`,
        "aria-describedby": notesId,
      })}
    >
      <div
        className={clsx(
          "flex items-baseline gap-2 text-sm",
          inline ? "order-1 items-center" : "mb-1",
          cell && "@lg:sr-only",
          bare && field.verbatim && !inline && "sr-only",
        )}
      >
        <Label
          id={`${id}-label`}
          htmlFor={grouped ? undefined : id}
          className="font-medium"
        >
          {field.label}
          {cell && <span className="sr-only">, {cell}</span>}
        </Label>
        {fixed && <Lock className="size-3 text-muted" />}
        {field.optional &&
          !field.when &&
          !field.initial &&
          !inline &&
          !locked && <span className="text-xs text-muted">Optional</span>}
      </div>
      <div className={clsx("relative", WIDTHS[field.widget])}>
        {children}
        {marks && <marks.Field address={address} />}
      </div>
      <div id={notesId} className="order-2 col-start-2">
        <div aria-live="polite">
          <IssueList issues={input.issues} subject={subject} />
        </div>
        {!cell && <Help>{fixed || field.help}</Help>}
      </div>
    </div>
  );
}

/** The same for a group, a list or a choice. */
export function ContainerFrame({
  field,
  address,
  bare,
  children,
}: WidgetProps & { children: ReactNode }) {
  const frame = useRef<HTMLFieldSetElement>(null);
  useFocusTarget(address, frame);
  return (
    <fieldset ref={frame}>
      <legend className={bare ? "sr-only" : "text-sm font-semibold"}>
        {field.label}
      </legend>
      <div className={clsx("-mt-1 empty:hidden", bare && "mb-3")}>
        <Help>{field.help}</Help>
      </div>
      <div className={bare ? undefined : "mt-2"}>{children}</div>
      <OwnIssues address={address} />
    </fieldset>
  );
}
