import * as z from "zod";
import { flagsSchema, patchBucket } from "@/forms/nine-bucket/nctl";
import { FlagError } from "@/forms/nine-bucket/nctl/chunks";
import { patchableSchema } from "@/forms/nine-bucket/nctl/parts";
import { applyMergePatch, createMergePatch } from "@/lib/patch/merge-patch";
import { objectSchema } from "@/lib/schema/json-schema";
import { fieldProblem } from "@/lib/server/problem";
import { parseWith, userRoute } from "../route";

export const nctlRoutes = [
  userRoute({
    method: "POST",
    path: "/forms/nine-bucket/nctl",
    summary: "Apply the flags of `nctl update bucket` to a spec",
    needs: "read",
    body: z.object({ spec: objectSchema, flags: flagsSchema }),
    responses: {
      200: z.object({
        spec: objectSchema,
        patch: objectSchema.describe("From the given spec to the result."),
      }),
    },
    handle({ body }) {
      const given = parseWith(patchableSchema, applyMergePatch({}, body.spec));
      try {
        const spec = patchBucket(given, body.flags);
        return { spec, patch: createMergePatch(given, spec) };
      } catch (error) {
        if (!(error instanceof FlagError)) throw error;
        throw fieldProblem("invalid", `/flags/${error.flag}`, error.message);
      }
    },
  }),
];
