import type { JsonObject } from "@/lib/patch/json";
import { getAwaiting } from "../approvals/decide";
import { planAgain, requestOf, type Intent } from "../approvals/request";
import type { Choices } from "../changes/submission";
import { db } from "../db/database";
import { Problem } from "../problem";
import {
  getResourceRow,
  resourceById,
  type ResourceRow,
} from "../resources/resources";
import { targetOf } from "../resources/target";
import { baseOf } from "../resources/update";
import type { Access } from "../workspaces/access";
import { readCursor } from "./cursor";
import { noImpact, scan } from "./scan";
import type { Impact } from "./schemas";

interface Position {
  plan?: string;
  cursor?: string;
}

interface Options extends Position, Choices {
  base?: number | "live";
  restoring: boolean;
}

/** Plans a patch as a dry run does, and counts what it would have deleted. */
export async function measureImpact(
  access: Access,
  name: string,
  patch: JsonObject,
  options: Options,
): Promise<Impact> {
  const resource = await getResourceRow(access, name);
  return measure(resource, options, async () => ({
    type: "update",
    base: (await baseOf(resource, options.base)).base,
    patch,
    choices: options,
    againstLive: options.base === "live",
    restoring: options.restoring ? { warnings: [] } : undefined,
  }));
}

/** The same for a change that awaits approval, so that approvers see it too. */
export async function measureRequest(
  access: Access,
  id: string,
  position: Position,
): Promise<Impact> {
  const change = await getAwaiting(db(), access, id);
  const resource = await resourceById(change.resourceId);
  return measure(resource, position, async () => requestOf(change).intent);
}

async function measure(
  resource: ResourceRow,
  position: Position,
  intent: () => Promise<Intent>,
): Promise<Impact> {
  const cursor = position.cursor ? readCursor(position.cursor) : undefined;
  const { id, driver } = await targetOf(resource);
  const { contents } = driver;
  if (!contents) {
    const detail =
      "This resource's provider has no stored objects to count. A plan's `measurable` says when there are.";
    throw new Problem("invalid", detail);
  }

  const { plan, survey } = await planAgain(resource, await intent());
  // Parts that were counted for different plans do not add up.
  const expected = [position.plan, cursor?.plan].filter(Boolean);
  if (expected.some((fingerprint) => fingerprint !== plan.fingerprint)) {
    const detail =
      "Live state or the patch has changed since this plan was made. Review it again.";
    throw new Problem("plan-changed", detail, { plan });
  }

  if (!survey) return noImpact();
  const start = cursor ?? { plan: plan.fingerprint, done: 0 };
  return scan({ contents, id }, survey, start);
}
