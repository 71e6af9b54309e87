import * as z from "zod";
import type { AccessKey } from "@/lib/providers/access-keys";
import { literal } from "@/lib/schema/describe";

/** Providers name no age; this is the common rule of thumb. */
const OLD_AFTER_DAYS = 90;
const OVERLAP_DAYS = 7;

export const rotationSchema = z.object({
  stage: z
    .enum(["create", "switch", "delete"])
    .describe("What comes next. `switch` ends by deactivating the old key."),
  oldKey: z.string(),
  newKey: z.string().optional(),
});

export type Rotation = z.infer<typeof rotationSchema>;

export const isActive = ({ status }: AccessKey) => status === "Active";

/** Read from the keys alone, oldest first, so that anyone can resume it. */
export function rotationOf(keys: AccessKey[]): Rotation | null {
  const active = keys.filter(isActive);
  const [oldest] = active;
  const newest = active.at(-1);
  if (!oldest || !newest) return null;

  const newKey = newest.accessKeyId;
  if (oldest !== newest) {
    return { stage: "switch", oldKey: oldest.accessKeyId, newKey };
  }
  const retired = keys[keys.indexOf(newest) - 1];
  return retired
    ? { stage: "delete", oldKey: retired.accessKeyId, newKey }
    : { stage: "create", oldKey: newKey };
}

export function keyAdvice(keys: AccessKey[], now: Date): string[] {
  const age = ({ createdAt }: AccessKey) =>
    Math.floor((now.getTime() - Date.parse(createdAt)) / 86_400_000);
  const active = keys.filter(isActive);

  const advice = active
    .filter((key) => age(key) >= OLD_AFTER_DAYS)
    .map(
      (key) =>
        `${literal(key.accessKeyId)} is ${age(key)} days old. Rotate it.`,
    );

  const [, second] = active;
  if (second) {
    const state =
      age(second) >= OVERLAP_DAYS
        ? `Two keys have existed side by side for ${age(second)} days, and both are active.`
        : "Two keys are active.";
    advice.push(
      `${state} Move clients to the newer, and deactivate the older. If they serve different clients, give each client its own user.`,
    );
  }
  return advice;
}
