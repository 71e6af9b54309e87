import type { Tools } from "@/lib/schema/tools";
import { accessSimulation } from "./access/simulation";
import { transfer } from "./formats/transfer";

export const tools: Tools = { simulations: [accessSimulation], transfer };
