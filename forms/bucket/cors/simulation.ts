import * as z from "zod";
import type { Simulation } from "@/lib/schema/tools";
import { DIALECTS, preflight } from "./preflight";
import { corsRequestSchema } from "./request";
import { rulesOf } from "./rule";

const query = corsRequestSchema.extend({
  dialect: z.enum(DIALECTS).default("aws"),
});

export const corsSimulation: Simulation<typeof query> = {
  type: "cors",
  query,
  run(spec, { dialect, ...request }) {
    const rules = rulesOf(spec);
    const verdicts = {
      aws: preflight(rules, request, "aws"),
      ceph: preflight(rules, request, "ceph"),
    };
    const dialectsDiffer = verdicts.aws.allowed !== verdicts.ceph.allowed;
    return { ...verdicts[dialect], dialectsDiffer };
  },
};
