import { isIPv4, isIPv6 } from "node:net";
import type { JsonObject } from "@/lib/patch/json";
import { parseConfig, valueOf } from "./syntax";

const NFS_PORT = 2049;

/**
 * Where clients mount from, by the server's configuration files. One that
 * listens on every interface has no `address`: only its operator knows which.
 */
export function listeningAt(files: string[]): JsonObject {
  const core = files
    .flatMap((text) => parseConfig(text).blocks)
    .find(({ name }) => name === "nfs_core_param");
  const [bound, port] = ["bind_addr", "nfs_port"].map((parameter) =>
    core ? valueOf(core, parameter) : "",
  );
  return { address: mountable(bound), port: Number(port) || NFS_PORT };
}

function mountable(address = ""): string | undefined {
  if (/^[0.:]*$/.test(address)) return undefined;
  if (isIPv6(address)) return `[${address}]`;
  return isIPv4(address) ? address : undefined;
}
