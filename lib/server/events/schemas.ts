import * as z from "zod";
import { MAX_DEPTH } from "@/lib/schema/json-text";
import { draftUpdateSchema } from "../drafts/schemas";

export const presenceSchema = z.object({
  client: z
    .string()
    .regex(/^\w{8,32}$/)
    .describe("Identifies one open tab."),
  state: z
    .enum(["arrived", "here", "left"])
    .describe("Those who are there answer `arrived` with `here`."),
  at: z
    .array(z.string().max(256))
    .max(MAX_DEPTH)
    .readonly()
    .optional()
    .describe("The field in focus."),
});

export const eventSchema = z.discriminatedUnion("type", [
  /** New edits, or that the draft was closed. Without either: fetch its edits. */
  draftUpdateSchema.extend({ type: z.literal("draft") }),
  presenceSchema.extend({
    type: z.literal("presence"),
    /** What they have open: one or the other. */
    resource: z.string().optional(),
    deployment: z.string().optional(),
    user: z.string(),
  }),
  /** Something that pages show has changed, and is worth reading again. */
  z.object({
    type: z.literal("changed"),
    resource: z.string().optional(),
    listsOnly: z.boolean().optional(),
  }),
  /** What a user may see has changed. It ends their streams, and is not sent. */
  z.object({ type: z.literal("access"), userId: z.string() }),
]);

export type WorkspaceEvent = z.infer<typeof eventSchema>;

export type Presence = Extract<WorkspaceEvent, { type: "presence" }>;

/** What a stream sends. `ready` comes first, and lists what it covers. */
export type StreamMessage =
  | (WorkspaceEvent & { workspace: string })
  | { type: "ready"; workspaces: string[] };
