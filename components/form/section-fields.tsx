import type { Address } from "@/lib/schema/edits";
import type { Section } from "@/lib/schema/form";
import { MemberField } from "./field";
import { OwnIssues } from "./issue-list";
import { Members } from "./members/members";
import { useScope } from "./scope";
import { useHydrated } from "../ui/hydrated";

export const ROOT: Address = [];

export function SectionFields({ section }: { section: Section }) {
  const { root } = useScope().store.form;
  return (
    // Until the scripts run, anything typed would be lost.
    <fieldset disabled={!useHydrated()} className="flex flex-col gap-5">
      {root.verbatim ? (
        <Members
          group={root}
          address={ROOT}
          names={section.fields}
          others={section.others}
        />
      ) : (
        section.fields.map((name) => (
          <MemberField
            key={name}
            group={root}
            address={ROOT}
            name={name}
            bare={section.fields.length === 1}
          />
        ))
      )}
      <OwnIssues address={ROOT} />
    </fieldset>
  );
}
