import { createHmac } from "node:crypto";
import { stableText, type Slot } from "@/lib/patch/json";
import { sha256 } from "../db/values";
import { unlessAccepted } from "../deployments/idempotency";
import { getDeployment } from "../deployments/read";
import type { RunPlan } from "../deployments/schemas";
import type { Consent } from "../deployments/submit";
import { keyFor } from "../secrets/key";
import type { Access } from "../workspaces/access";

export const startHeaders = {
  "Idempotency-Key": "A retry with the same key starts nothing more.",
};

interface Call {
  access: Access;
  request: Request;
  query: Consent;
  body: unknown;
}

function idempotencyOf({ request, query, body }: Call) {
  const key = request.headers.get("idempotency-key");
  if (!key || query.dryRun) return undefined;
  const { pathname, search } = new URL(request.url);
  // Keyed, since answers may hold a password. A parsed body is JSON.
  const digest = createHmac("sha256", keyFor("digests"))
    .update(`${pathname}${search} ${stableText(body as Slot)}`)
    .digest("hex");
  return { key: sha256(key), digest };
}

/** Answers a request that sets a run going with its deployment, or with the plan. */
export async function startRun(
  call: Call,
  name: string,
  start: (consent: Consent) => Promise<RunPlan> | Promise<void>,
): Promise<Response> {
  const { access, query } = call;
  const idempotency = idempotencyOf(call);
  const plan = await unlessAccepted<unknown>(access, idempotency, () =>
    start({ ...query, idempotency }),
  );
  if (query.dryRun) return Response.json(plan);
  const Location = `/api/v1/workspaces/${access.workspace.name}/deployments/${name}`;
  const deployment = await getDeployment(access, name);
  return Response.json(deployment, { status: 202, headers: { Location } });
}
