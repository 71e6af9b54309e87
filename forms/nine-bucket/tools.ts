import type { Simulation, Tools } from "@/lib/schema/tools";
import { nineBucketForm } from ".";
import { preflight } from "../bucket/cors/preflight";
import { corsRequestSchema } from "../bucket/cors/request";
import { lifecycleSimulation } from "../bucket/lifecycle/simulate";
import { numberAt, textsAt } from "../bucket/members";
import { plainTransfer } from "../plain-transfer";
import { DEFAULT_MAX_AGE } from "./cors";
import { policiesOf } from "./policies";

/** As one S3 rule that allows every method, since Nine has no field for them. */
const corsSimulation: Simulation<typeof corsRequestSchema> = {
  type: "cors",
  query: corsRequestSchema,
  run({ cors }, request) {
    const rule = {
      index: 0,
      name: "the CORS setting",
      origins: textsAt(cors, "origins"),
      methods: [request.method],
      headers: textsAt(cors, "allowedHeaders").map((h) => h.toLowerCase()),
      exposed: textsAt(cors, "responseHeaders"),
      maxAge: numberAt(cors, "maxAge") ?? DEFAULT_MAX_AGE,
    };
    const { allowed, reason } = preflight(cors ? [rule] : [], request, "aws");
    return {
      allowed,
      reason: allowed ? "The CORS setting allows it." : reason,
    };
  },
};

/** Each policy as the S3 rule that means the same, at the same index. */
const expirySimulation: typeof lifecycleSimulation = {
  ...lifecycleSimulation,
  run(spec, query, context) {
    const lifecycle = policiesOf(spec).map(({ prefix, days, isLive }) => ({
      Status: days ? "Enabled" : "Disabled",
      Filter: { Prefix: prefix },
      ...(isLive
        ? { Expiration: { Days: days } }
        : { NoncurrentVersionExpiration: { NoncurrentDays: days } }),
    }));
    const versioning = spec.versioning === true ? "Enabled" : undefined;
    return lifecycleSimulation.run({ versioning, lifecycle }, query, context);
  },
};

export const tools: Tools = {
  simulations: [corsSimulation, expirySimulation],
  transfer: plainTransfer(nineBucketForm),
};
