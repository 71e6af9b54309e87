import type { JsonObject } from "@/lib/patch/json";
import { planUpdate } from "../changes/plan";
import type { Choices } from "../changes/submission";
import { Problem } from "../problem";
import { currentSpec, getResourceRow } from "../resources/resources";
import { targetOf } from "../resources/target";
import { baseOf } from "../resources/update";
import type { Access } from "../workspaces/access";
import { readCursor } from "./cursor";
import { noImpact, scan } from "./scan";
import type { Impact } from "./schemas";

interface Options extends Choices {
  base?: number | "live";
  restoring: boolean;
  plan?: string;
  cursor?: string;
}

/** Plans a patch as a dry run does, and counts what it would have deleted. */
export async function measureImpact(
  access: Access,
  name: string,
  patch: JsonObject,
  options: Options,
): Promise<Impact> {
  const cursor = options.cursor ? readCursor(options.cursor) : undefined;
  const resource = await getResourceRow(access, name);
  const target = await targetOf(resource);
  const { contents } = target.driver;
  if (!contents) {
    const detail =
      "This resource's provider has no stored objects to count. A plan's `measurable` says when there are.";
    throw new Problem("invalid", detail);
  }

  const { base } = await baseOf(resource, options.base);
  const { plan, survey } = await planUpdate(target, {
    base,
    patch,
    recorded: await currentSpec(resource),
    choices: options,
    againstLive: options.base === "live",
    restoring: options.restoring ? { warnings: [] } : undefined,
  });
  // Parts that were counted for different plans do not add up.
  const expected = [options.plan, cursor?.plan].filter(Boolean);
  if (expected.some((fingerprint) => fingerprint !== plan.fingerprint)) {
    const detail =
      "Live state or the patch has changed since this plan was made. Review it again.";
    throw new Problem("plan-changed", detail, { plan });
  }

  if (!survey) return noImpact();
  const start = cursor ?? { plan: plan.fingerprint, done: 0 };
  return scan({ contents, id: target.id }, survey, start);
}
