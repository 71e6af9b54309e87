import * as z from "zod";
import type { JsonObject } from "@/lib/patch/json";
import { group } from "@/lib/schema/containers";
import { singleSection } from "@/lib/schema/form";
import { number, optional, select, toggle } from "@/lib/schema/inputs";
import { email } from "./credentials";

export const INVITATION_DAYS = 7;

const role = select({
  label: "Role",
  initial: "editor",
  options: [
    {
      value: "viewer",
      label: "Viewer",
      hint: "Reads and comments. Edits only what is granted.",
    },
    {
      value: "editor",
      label: "Editor",
      hint: "Also creates and adopts resources.",
    },
    {
      value: "owner",
      label: "Owner",
      hint: "Edits everything, and manages members, connections and settings.",
    },
  ],
});

export const roleSchema = role.schema;

export type Role = z.infer<typeof roleSchema>;

export const A_ROLE: Record<Role, string> = {
  viewer: "a viewer",
  editor: "an editor",
  owner: "an owner",
};

const editAll = (when: (siblings: JsonObject) => boolean) =>
  optional(
    toggle({
      label: "May edit every resource",
      help: "Turn it off to grant resources one by one, by kind or by label.",
      initial: true,
      empty: true,
      when,
    }),
  );

const isEditor = ({ role }: JsonObject) => role === "editor";

export const invitationForm = singleSection(
  group(
    {
      email: { ...email, autoComplete: "off" },
      role,
      editAll: editAll(isEditor),
      expiresInDays: optional(
        number({
          label: "The link expires after",
          unit: "days",
          placeholder: String(INVITATION_DAYS),
          schema: z.int().min(1).max(30),
        }),
      ),
    },
    { label: "Invitation" },
  ),
);

export type NewInvitation = z.infer<typeof invitationForm.root.schema>;

/** Someone who is an editor already keeps the grants that they have. */
export function roleForm(current?: Role) {
  const becomesEditor = (answers: JsonObject) =>
    current !== "editor" && isEditor(answers);
  return singleSection(
    group({ role, editAll: editAll(becomesEditor) }, { label: "Role" }),
  );
}

export type RoleChange = Pick<NewInvitation, "role" | "editAll">;
