/** What the rest of a blueprint may know about one of its resources. */
import type { Component } from "@/lib/blueprints/schema";
import { PENDING } from "@/lib/blueprints/scope";
import type { WantedResource } from "@/lib/blueprints/unfold";
import type { JsonObject } from "@/lib/patch/json";
import { retrying } from "../changes/retry";
import type { ResourceRow } from "../resources/resources";
import { targetOf } from "../resources/target";
import { keepSecret } from "../secrets/vault";

export async function knowledgeOf(
  deploymentId: string,
  component: Component,
  { name, spec }: WantedResource,
  resource: ResourceRow | undefined,
): Promise<JsonObject> {
  if (!resource) {
    return { name, spec, id: PENDING, facts: PENDING, secrets: PENDING };
  }

  const { driver, id } = await targetOf(resource);
  const facts = (await retrying(async () => driver.facts?.(id))) ?? {};
  // Keys are fetched, and so stored, only for a component that asks for them.
  const asks = /resources\.[\w-]+\.secrets/.test(JSON.stringify(component));
  const keys =
    asks && (await retrying(async () => driver.credentials?.reveal(id)));
  const secrets = keys && {
    accessKeyId: keys.accessKeyId,
    secretAccessKey: await keepSecret(deploymentId, {
      value: keys.secretAccessKey,
    }),
  };
  return { name, spec, id, facts, secrets: secrets || {} };
}
