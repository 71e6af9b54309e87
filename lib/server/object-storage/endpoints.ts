import * as z from "zod";
import { clientSetups, clientSetupSchema } from "@/lib/formats/s3-clients";
import { s3EndpointSchema } from "@/lib/providers/access-keys";
import { literal } from "@/lib/schema/describe";
import { retrying } from "../changes/retry";
import { Problem } from "../problem";
import type { Opened } from "./capability";

export const clientConfigurationSchema = z.object({
  endpoints: z.array(s3EndpointSchema).describe("All that it has."),
  clients: z.array(clientSetupSchema).describe("With a placeholder secret."),
});

export type ClientConfiguration = z.infer<typeof clientConfigurationSchema>;

/** Only the service's own endpoints can be chosen, so a key goes nowhere else. */
export async function chooseEndpoint(
  { id, remote, resource }: Opened<"accessKeys">,
  url: string | undefined,
) {
  const endpoints = await retrying(() => remote.endpoints(id));
  if (endpoints.length === 0) {
    const detail = `"${resource.name}" has no S3 endpoint. It needs a network, and has to be running.`;
    throw new Problem("conflict", detail);
  }
  const endpoint = endpoints.find((other) => !url || other.url === url);
  if (endpoint) return { endpoint, endpoints };
  const urls = endpoints.map((other) => literal(other.url)).join(", ");
  throw new Problem("invalid", `Choose one of its endpoints: ${urls}.`);
}

export async function clientConfiguration(
  opened: Opened<"accessKeys">,
  choice: { endpoint?: string; accessKeyId?: string },
): Promise<ClientConfiguration> {
  const { endpoint, endpoints } = await chooseEndpoint(opened, choice.endpoint);
  const { name } = opened.resource;
  const clients = clientSetups({ ...choice, name, endpoint });
  return { endpoints, clients };
}
