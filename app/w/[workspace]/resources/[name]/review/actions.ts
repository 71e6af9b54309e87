"use server";

import { headers } from "next/headers";
import {
  submitFromForm,
  type FormSubmission,
} from "@/lib/server/api/from-form";
import type { Change, Plan } from "@/lib/server/changes/schemas";
import type { Resource } from "@/lib/server/resources/resources";

export async function planChange(submission: FormSubmission) {
  const options = { ...submission.options, dryRun: "true" };
  const answer = await submitFromForm<Plan>(await headers(), {
    ...submission,
    options,
  });
  return answer.problem ? answer : { plan: answer.body, base: answer.base };
}

export async function applyChange(submission: FormSubmission) {
  const answer = await submitFromForm<Change | Resource>(
    await headers(),
    submission,
  );
  if (answer.problem) {
    // A change that began and failed has a journal to show.
    const { change } = answer.problem;
    return typeof change === "string" ? { change } : answer;
  }
  const { body } = answer;
  return { change: "id" in body ? body.id : (body.status.change ?? "") };
}
