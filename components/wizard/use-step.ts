import { usePathname } from "next/navigation";
import type { Address } from "@/lib/schema/edits";
import type { Section } from "@/lib/schema/form";
import type { IssueIndex } from "../form/issue-index";
import { useWizard } from "./wizard-context";

/** What is not asked for at the moment holds nothing up. */
export function errorsIn({ errors }: IssueIndex, steps: Section[]) {
  return steps.flatMap(({ fields }) =>
    fields.flatMap((key) => errors.filter(({ address }) => address[0] === key)),
  );
}

/** The step that the URL names. For one that is not asked, the next that is. */
export function useStep() {
  const { blueprint, progress, href } = useWizard();
  const { steps } = progress;
  const id = usePathname().slice(href("wizard").length + 1);

  const order = (id: string) => blueprint.steps.findIndex((s) => s.id === id);
  const follows = (step: Section) =>
    order(step.id) < 0 || order(step.id) > order(id);
  const named = steps.findIndex((step) => step.id === id);
  const index = named >= 0 ? named : steps.findIndex(follows);
  const step = steps[index];

  // The whole draft is already here, so changing steps needs no server.
  function open(next: Section | undefined) {
    if (next && next.id !== id) {
      history.pushState(null, "", href("wizard", next.id));
    }
  }

  function openFor({ address: [key = ""] }: { address: Address }) {
    open(steps.find(({ fields }) => fields.includes(key)));
  }

  return { steps, step, index, open, openFor };
}
