import type { Answer, FormSubmission } from "@/lib/server/api/from-form";
import type { Plan } from "@/lib/server/changes/schemas";

/** The server actions behind a review. */
export interface ReviewActions {
  planChange(
    submission: FormSubmission,
  ): Promise<Answer<{ plan: Plan; base?: string }>>;
  applyChange(submission: FormSubmission): Promise<Answer<{ change: string }>>;
}

export type Source = FormSubmission["source"];
