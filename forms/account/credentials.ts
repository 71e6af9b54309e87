import * as z from "zod";
import { group } from "@/lib/schema/containers";
import { singleSection } from "@/lib/schema/form";
import {
  number,
  optional,
  password,
  picker,
  select,
  text,
} from "@/lib/schema/inputs";
import { plainLine } from "./names";

export const email = text({
  label: "E-mail",
  autoComplete: "username",
  schema: z.email("Enter an address such as name@example.com.").max(254),
});

export const newPassword = (label: string) =>
  password({
    label,
    help: "12 characters or more. A few unrelated words work well.",
    strength: true,
    autoComplete: "new-password",
    schema: z.string().min(12).max(128),
  });

const currentPassword = (label: string) =>
  password({
    label,
    autoComplete: "current-password",
    schema: z.string().max(128),
  });

export const signInForm = singleSection(
  group({ email, password: currentPassword("Password") }, { label: "Sign in" }),
);

export const passwordChangeForm = singleSection(
  group(
    {
      currentPassword: currentPassword("Current password"),
      newPassword: newPassword("New password"),
    },
    { label: "Change password" },
  ),
);

export const newPasswordForm = singleSection(
  group({ password: newPassword("Password") }, { label: "Choose a password" }),
);

export const resetLinkForm = singleSection(
  group({ email: { ...email, autoComplete: "off" } }, { label: "Reset link" }),
);

export const tokenForm = (workspaces: string[] = []) =>
  singleSection(
    group(
      {
        name: text({
          label: "Name",
          help: "What will use it, so that you know what revoking it stops.",
          placeholder: "Deploy pipeline",
          schema: plainLine.max(64),
        }),
        scope: optional(
          select({
            label: "Scope",
            initial: "write",
            options: [
              {
                value: "read",
                label: "Read",
                hint: "Sees what a viewer sees, and changes nothing.",
              },
              {
                value: "write",
                label: "Read and write",
                hint: "Does whatever you may do.",
              },
            ],
          }),
        ),
        workspace: optional(
          picker({
            label: "Workspace",
            placeholder: "All of yours",
            options: workspaces.map((value) => ({ value })),
            schema: plainLine,
          }),
        ),
        expiresInDays: optional(
          number({
            label: "Expires after",
            help: "Leave it empty for a token that never expires.",
            unit: "days",
            initial: 90,
            placeholder: "Never",
            schema: z.int().min(1).max(3650),
          }),
        ),
      },
      { label: "API token" },
    ),
  );

export type NewToken = z.infer<ReturnType<typeof tokenForm>["root"]["schema"]>;
