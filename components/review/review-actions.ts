import type { Answer, FormSubmission } from "@/lib/server/api/from-form";
import type { Plan } from "@/lib/server/changes/schemas";

/** The server actions behind a review. */
export interface ReviewActions {
  planChange(
    submission: FormSubmission,
  ): Promise<Answer<{ plan: Plan; base?: string }>>;
  applyChange(submission: FormSubmission): Promise<Answer<{ change: string }>>;
}

export type Source = FormSubmission["source"] | { upload: true };

/** Plans and applies one thing. `options` are the API's query parameters. */
export interface Proposer {
  plan(
    options: Record<string, string>,
  ): ReturnType<ReviewActions["planChange"]>;
  apply(
    options: Record<string, string>,
  ): ReturnType<ReviewActions["applyChange"]>;
}
