import type { Tools } from "@/lib/schema/tools";

export const tools: Tools = { simulations: [] };
