import * as z from "zod";
import { plainLine } from "@/forms/account/names";
import { stableText, type Json } from "@/lib/patch/json";
import { changeSchema, planSchema, type Change } from "../changes/schemas";
import { PATIENCE, type Outcome, type Submission } from "../changes/submission";
import { sha256 } from "../db/values";
import { Problem } from "../problem";
import {
  resourceAt,
  resourceById,
  resourceSchema,
  toResource,
  type ResourceRow,
} from "../resources/resources";
import type { Access } from "../workspaces/access";
import { flag } from "./route";

const ids = z
  .string()
  .transform((text) => text.split(","))
  .optional();

export const draftPositionParameter = z
  .string()
  .regex(/^\w+\.\d{1,9}$/, "Give a draft's ID, a dot and an edit's number.")
  .transform((text) => {
    const [id = "", through] = text.split(".");
    return { id, through: Number(through) };
  });

export const submissionQuery = z.object({
  dryRun: flag.describe("Return the plan, and change nothing."),
  confirm: z
    .string()
    .optional()
    .describe("The resource's name, to destroy data."),
  plan: z
    .string()
    .optional()
    .describe("Apply only the plan with this fingerprint."),
  note: plainLine.max(500).optional().describe("Kept in the history."),
  mine: ids.describe("Conflicts to settle for this change, by ID."),
  theirs: ids.describe("Conflicts to settle for live state, by ID."),
});

export const submissionHeaders = {
  "If-Match": "Refuse unless the resource still has this ETag.",
  "Idempotency-Key": "A retry with the same key gets the first outcome.",
  Prefer: "`wait=N` answers 202 after N seconds instead of 20.",
};

/** It awaits approval, or is still running. */
export const stillRunning = { 202: changeSchema };

export const updateResponses = {
  200: z.union([resourceSchema, planSchema]),
  ...stillRunning,
};

/** In milliseconds. */
export function preferredWait({ headers }: Request): number | undefined {
  const seconds = /\bwait=(\d+)/.exec(headers.get("prefer") ?? "")?.[1];
  return seconds ? Math.min(Number(seconds) * 1000, PATIENCE) : undefined;
}

export function toSubmission(
  request: Request,
  query: z.infer<typeof submissionQuery>,
  body?: Json,
): Submission {
  const { method, headers } = request;
  const key = headers.get("idempotency-key");
  const { pathname, search } = new URL(request.url);
  return {
    ...query,
    ifMatch: headers.get("if-match") ?? undefined,
    wait: preferredWait(request),
    idempotency: key
      ? {
          key: sha256(key),
          requestHash: sha256(
            `${method} ${pathname}${search} ${stableText(body)}`,
          ),
        }
      : undefined,
  };
}

function locationOf({ workspace }: Access, path: string) {
  return `/api/v1/workspaces/${workspace.name}/${path}`;
}

export async function resourceResponse(
  access: Access,
  row: ResourceRow,
  status = 200,
): Promise<Response> {
  const headers = new Headers({ ETag: `"${row.revision}"` });
  if (status === 201) {
    headers.set("Location", locationOf(access, `resources/${row.name}`));
  }
  return Response.json(await toResource(row), { status, headers });
}

export async function outcomeResponse(access: Access, outcome: Outcome) {
  if (outcome.type === "planned") return Response.json(outcome.plan);
  if (outcome.type === "unchanged") {
    return resourceResponse(access, await resourceById(outcome.resourceId));
  }

  const { change } = outcome;
  const headers = { Location: locationOf(access, `changes/${change.id}`) };
  if (change.finishedAt === null) {
    return Response.json(change, { status: 202, headers });
  }
  if (change.failure) {
    const { code, message, errors } = change.failure;
    const detail = `${message} ${whatStands(change)}`;
    const { id, journal } = change;
    throw new Problem(code, detail, { errors, change: id, journal }, headers);
  }
  if (change.state !== "applied") {
    throw new Problem(
      "conflict",
      `This change was ${change.state}.`,
      { change: change.id },
      headers,
    );
  }
  if (change.revision === null) return new Response(null, { status: 204 });

  // The answer is this change's result, even if another has followed it.
  const row = await resourceAt(outcome.resourceId, change.revision);
  return resourceResponse(
    access,
    {
      ...row,
      lastChangeId: change.id,
      changeState: "applied",
      warnings: change.plan.warnings.length,
    },
    change.action === "create" ? 201 : 200,
  );
}

function whatStands({ journal }: Change): string {
  const titles = (wanted: string) =>
    journal.filter(({ state }) => state === wanted).map(({ title }) => title);
  const stands = titles("stands").join("; ");
  const unknown = titles("unknown").join("; ");
  const sentences = [
    stands && `Still in effect: ${stands}.`,
    unknown && `May be in effect: ${unknown}.`,
  ];
  return (
    sentences.filter(Boolean).join(" ") ||
    "Nothing of this change is in effect."
  );
}
