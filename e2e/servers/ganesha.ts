import { afterAll } from "vitest";
import { launchGanesha } from "./ganesha-server";

/** A real NFS-Ganesha that lasts until the Vitest file ends. */
export async function startGanesha() {
  const server = await launchGanesha();
  afterAll(server.remove);
  return server;
}
