"use client";

import { useState } from "react";
import { toast } from "sonner";
import { passwordChangeForm } from "@/forms/account/credentials";
import { api } from "../api";
import { SchemaForm } from "../form/schema-form";

export function PasswordForm() {
  const [changes, setChanges] = useState(0);
  return (
    <SchemaForm
      key={changes}
      form={passwordChangeForm}
      submitLabel="Change password"
      onSubmit={async (passwords) => {
        await api("PUT", "/me/password", passwords);
        toast("Your password has been changed");
        setChanges(changes + 1);
      }}
    />
  );
}
