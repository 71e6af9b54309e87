import Form from "next/form";
import type { ComponentProps } from "react";
import { Button, ButtonLink } from "../ui/button";

export interface FiltersProps {
  /** As the URL has them, valid or not. */
  filter: Record<string, string>;
  groups: Record<string, string[]>;
}

const LABEL = "mb-1 block text-xs font-medium text-muted";

/** A plain form, so the filters are in the URL and work before scripts run. */
export function Filters({ filter, groups }: FiltersProps) {
  const input = (
    name: string,
    label: string,
    props: ComponentProps<"input">,
  ) => (
    <label className="min-w-0 flex-1 basis-32">
      <span className={LABEL}>{label}</span>
      <input
        name={name}
        defaultValue={filter[name]}
        className="control block"
        {...props}
      />
    </label>
  );
  // A date input would drop a time that came in the URL.
  const typeOf = (value = "") => (value.includes("T") ? "text" : "date");

  return (
    <Form
      key={JSON.stringify(filter)}
      action=""
      role="search"
      aria-label="Filter the log"
      className="flex flex-wrap items-end gap-2"
    >
      <div className="relative min-w-0 flex-1 basis-40">
        <label htmlFor="audit-action" className={LABEL}>
          Action
        </label>
        <select
          id="audit-action"
          name="action"
          defaultValue={filter.action}
          className="control block"
        >
          <option value="">Any</option>
          {Object.entries(groups).map(([group, actions]) => (
            <optgroup key={group} label={group}>
              {actions.length > 1 && <option value={group}>{group}.*</option>}
              {actions.map((action) => (
                <option key={action}>{action}</option>
              ))}
            </optgroup>
          ))}
        </select>
      </div>
      {input("actor", "Actor", { placeholder: "Whole e-mail address" })}
      {input("subject", "Subject", { placeholder: "Whole name" })}
      {input("from", "From", { type: typeOf(filter.from) })}
      {input("to", "To", { type: typeOf(filter.to) })}
      <Button type="submit">Filter</Button>
      {Object.keys(filter).length > 0 && (
        <ButtonLink look="quiet" href="?">
          Clear
        </ButtonLink>
      )}
    </Form>
  );
}
