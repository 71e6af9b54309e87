import * as z from "zod";
import { objectSchema, valueSchema } from "@/lib/schema/json-schema";
import { planSchema } from "../changes/schemas";

export const runStateSchema = z.enum([
  "awaiting-approval",
  "rejected",
  "running",
  "succeeded",
  "failed",
  "rolled-back",
]);

export type RunState = z.infer<typeof runStateSchema>;

const plannedResourceSchema = z.object({
  component: z.string().nullable().describe("Null if none wants it any more."),
  name: z.string(),
  kind: z.string(),
  connection: z.string(),
  action: z.enum(["create", "update", "delete", "none"]),
  spec: objectSchema
    .optional()
    .describe("What the blueprint asks for. Absent if none wants it any more."),
  plan: planSchema
    .nullable()
    .describe("Null if nothing changes, or it cannot be planned yet."),
  problems: z.array(z.string()).describe("Why it cannot be done."),
});

export const runPlanSchema = z.object({
  components: z.array(
    z.object({
      name: z.string(),
      title: z.string(),
      version: z.string(),
      requires: z.array(z.string()),
    }),
  ),
  resources: z.array(plannedResourceSchema),
  files: z.array(z.object({ name: z.string(), text: z.string() })),
  preflight: z.array(
    z.object({ subject: z.string(), ok: z.boolean(), message: z.string() }),
  ),
  ready: z.boolean().describe("Whether every preflight check passed."),
  destructive: z.boolean().describe("Whether it needs `confirm`."),
  authors: z.array(z.string()),
  approvalsNeeded: z.int(),
  fingerprint: z.string().describe("Send as `plan` to run exactly this."),
});

export type PlannedResource = z.infer<typeof plannedResourceSchema>;
export type RunPlan = z.infer<typeof runPlanSchema>;

export const taskSchema = z.object({
  key: z.string(),
  component: z.string().nullable(),
  title: z.string(),
  state: z
    .enum(["pending", "running", "done", "failed", "undone", "stands"])
    .describe("`stands`: it failed, and some of it is in effect."),
  change: z.string().optional().describe("The ID of the change that it made."),
  log: z.array(z.object({ at: z.string(), text: z.string() })),
});

export type TaskView = z.infer<typeof taskSchema>;

export const runSummarySchema = z.object({
  id: z.string(),
  action: z.enum(["deploy", "teardown"]),
  state: runStateSchema,
  rollingBack: z.boolean(),
  approvers: z.array(z.string()),
  failure: z.string().nullable(),
  createdAt: z.string(),
  finishedAt: z.string().nullable(),
});

export const runSchema = runSummarySchema.extend({
  plan: runPlanSchema,
  tasks: z.array(taskSchema),
});

export type Run = z.infer<typeof runSchema>;

export const resultsSchema = z.object({
  outputs: z.array(
    z.object({
      component: z.string(),
      key: z.string(),
      label: z.string(),
      help: z.string().optional(),
      as: z.enum(["value", "command", "text"]),
      value: valueSchema,
      secret: z
        .boolean()
        .describe("Whether it holds a secret, or a reference."),
    }),
  ),
  files: z.array(
    z.object({ name: z.string(), text: z.string(), secret: z.boolean() }),
  ),
  nextSteps: z.array(z.string()),
  revealable: z.boolean().describe("Whether you may see its secrets, once."),
});

export type Results = z.infer<typeof resultsSchema>;

export const deploymentSummarySchema = z.object({
  name: z.string(),
  blueprint: z.string(),
  blueprintTitle: z.string(),
  connection: z.string(),
  environment: z.string().nullable(),
  state: z.enum(["draft", ...runStateSchema.options, "torn-down"]),
  updatedAt: z.string(),
});

export const deploymentSchema = deploymentSummarySchema.extend({
  answers: objectSchema,
  resources: z.array(z.string()),
  run: runSchema.nullable().describe("The latest."),
  ...resultsSchema.shape,
});

export type DeploymentSummary = z.infer<typeof deploymentSummarySchema>;
export type Deployment = z.infer<typeof deploymentSchema>;

export const healthSchema = z.object({
  state: z.enum(["healthy", "working", "unhealthy"]),
  checks: z.array(
    z.object({
      resource: z.string(),
      description: z.string(),
      state: z.enum(["healthy", "working", "unhealthy"]),
      detail: z.string().optional(),
    }),
  ),
});

export type Health = z.infer<typeof healthSchema>;
