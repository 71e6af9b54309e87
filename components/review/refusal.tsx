import type { ReactNode } from "react";
import type { FieldError, ProblemBody } from "@/lib/server/problem";
import { useSection } from "../editor/use-section";
import { useScope } from "../form/scope";
import { Button } from "../ui/button";
import { ProblemNotice } from "../ui/notice";

/** Why there is no plan. The draft is untouched. */
export function Refusal({
  problem,
  children,
}: {
  problem: ProblemBody;
  children: ReactNode;
}) {
  return (
    <ProblemNotice problem={problem}>
      {problem.errors ? <ShowInForm errors={problem.errors} /> : children}
    </ProblemNotice>
  );
}

export function ShowInForm({ errors }: { errors: FieldError[] }) {
  const { store } = useScope();
  const { openFor } = useSection();

  function show() {
    const [first] = store.showErrors(errors);
    if (!first) return;
    store.reveal();
    store.focus(first.address);
    openFor(first);
  }

  return <Button onClick={show}>Show in the form</Button>;
}
