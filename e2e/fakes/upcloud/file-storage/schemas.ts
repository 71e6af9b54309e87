import * as z from "zod";
import {
  labelsSchema,
  nameSchema,
  statusSchema,
  uniqueBy,
} from "../shared-fields";

export const entrySchema = z.strictObject({
  name: nameSchema,
  target: z.union(
    [z.literal("*"), z.ipv4(), z.cidrv4(), z.ipv6(), z.cidrv6()],
    "Must be an IP address, a CIDR block or *.",
  ),
  permission: z.enum(["ro", "rw"]),
});

export const shareSchema = z.strictObject({
  name: z.string().regex(/^[\w-]{1,128}$/),
  path: z.string().regex(/^\/[\w/-]{0,511}$/),
  acl: uniqueBy(entrySchema, "name").max(50),
});

export const networkSchema = z.strictObject({
  name: nameSchema,
  uuid: z.guid(),
  family: z.literal("IPv4"),
  ip_address: z.ipv4().optional(),
});

/** What PUT takes, and PATCH any part of. */
export const settingsSchema = z.strictObject({
  name: nameSchema,
  configured_status: statusSchema,
  size_gib: z.int().min(250).max(25_000),
  networks: z.array(networkSchema).max(1).optional(),
  labels: labelsSchema.optional(),
});

export const creationSchema = settingsSchema.extend({
  zone: z.string(),
  encrypted: z.boolean().optional(),
  shares: uniqueBy(shareSchema, "name", "path").min(1).max(255).optional(),
});

export type Share = z.infer<typeof shareSchema> & { deleting?: true };
export type Network = z.infer<typeof networkSchema>;
export type Settings = z.infer<typeof settingsSchema>;
export type Creation = z.infer<typeof creationSchema>;
