import { group } from "@/lib/schema/containers";
import { singleSection } from "@/lib/schema/form";
import { checkIdentifier, targetFields, user } from "./field";

// What the grid asks before it shows another row or column.

export const newUserForm = singleSection(
  group({ user }, { label: "Sub-account" }),
);

export const newTargetForm = singleSection(
  group(targetFields, { label: "Target", rules: [checkIdentifier] }),
);
