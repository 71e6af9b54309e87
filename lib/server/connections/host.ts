import type { Host } from "@/lib/providers/provider";
import { settings } from "../settings";

export function thisHost(): Host {
  const { fileRoots, dataDir } = settings();
  return { fileRoots, dataFolder: dataDir };
}
