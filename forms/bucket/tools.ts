import type { Tools } from "@/lib/schema/tools";
import { corsSimulation } from "./cors/simulation";
import { lifecycleSimulation } from "./lifecycle/simulate";
import { surveyOf } from "./lifecycle/survey";
import { accessSimulation } from "./policy/simulation";
import { transfer } from "./formats/transfer";

export const tools: Tools = {
  simulations: [corsSimulation, lifecycleSimulation, accessSimulation],
  survey: surveyOf,
  transfer,
};
