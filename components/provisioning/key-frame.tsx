import { clsx } from "clsx";
import { useId, useRef, type ReactNode } from "react";
import { isSecretKey } from "@/forms/provisioning/secrets";
import type { ValueType } from "@/forms/provisioning/typed-text";
import type { Address } from "@/lib/schema/edits";
import { isError } from "@/lib/schema/issue";
import { IssueList } from "../form/issue-list";
import { useFocusTarget, useScope, useStore, useValue } from "../form/scope";
import { SecretInput } from "./secret-input";
import { ValueInput } from "./value-input";

/** One key's row: its name, a control or a fixed value, notes and an action. */
export function KeyFrame({
  name,
  label,
  address,
  like,
  fixed,
  longNames,
  action,
  children,
}: {
  /** In full, as its control is called. */
  name: string;
  label: string;
  address: Address;
  like?: ValueType;
  /** Shown in place of a control. */
  fixed?: string;
  longNames?: boolean;
  action: ReactNode;
  children: ReactNode;
}) {
  const { store, marks } = useScope();
  const frame = useRef<HTMLDivElement>(null);
  const notesId = useId();
  useFocusTarget(address, frame);
  const value = useValue(address);
  const issues = useStore((store) => store.issues.at(address));
  const input = {
    name,
    address,
    value,
    notesId,
    invalid: issues.some(isError),
  };
  const isSecret =
    isSecretKey(address.at(-1) ?? "") && typeof (value ?? "") === "string";

  return (
    <div
      ref={frame}
      role="group"
      aria-label={`Key ${name}`}
      tabIndex={-1}
      className={clsx(
        "grid grid-cols-[minmax(0,1fr)_auto] gap-x-3 px-3 py-2",
        longNames
          ? "@xl:grid-cols-[minmax(0,5fr)_minmax(0,6fr)_auto]"
          : "@xl:grid-cols-[minmax(0,2fr)_minmax(0,5fr)_8.5rem]",
      )}
      onFocus={() => store.noteFocus(address)}
      onBlur={() => store.noteFocus(undefined)}
    >
      <code className="py-1.5 text-sm font-medium wrap-anywhere">{label}</code>
      <div className="col-span-2 row-start-2 min-w-0 @xl:col-span-1 @xl:row-start-auto">
        <div className="relative">
          {fixed !== undefined ? (
            <code className="line-clamp-4 pt-1.5 text-sm wrap-anywhere">
              {fixed}
            </code>
          ) : isSecret ? (
            <SecretInput {...input} />
          ) : (
            <ValueInput {...input} like={like} />
          )}
          {marks && <marks.Field address={address} />}
        </div>
        <div
          id={notesId}
          className="mt-1 flex flex-wrap items-center gap-x-3 gap-y-1 text-xs text-muted"
        >
          {children}
          <div aria-live="polite" className="basis-full empty:hidden">
            <IssueList issues={issues} />
          </div>
        </div>
      </div>
      {/* Its button is replaced on use, which would drop the focus. */}
      <div
        className="pt-1 text-right"
        onClickCapture={() => frame.current?.focus()}
      >
        {action}
      </div>
    </div>
  );
}
