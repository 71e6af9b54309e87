"use client";

import { newPasswordForm } from "@/forms/account/credentials";
import { api } from "../api";
import { SchemaForm } from "../form/schema-form";

/** Sets a password through a link's route, which also signs in. */
export function NewPasswordForm({
  email,
  method,
  path,
  submitLabel,
  next,
}: {
  email: string;
  method: "POST" | "PUT";
  path: string;
  submitLabel: string;
  next: string;
}) {
  return (
    <SchemaForm
      form={newPasswordForm}
      submitLabel={submitLabel}
      onSubmit={async (password) => {
        await api(method, path, password);
        location.replace(next);
      }}
    >
      {/* Tells a password manager whose password this is. */}
      <input hidden readOnly autoComplete="username" value={email} />
    </SchemaForm>
  );
}
