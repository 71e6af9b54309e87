"use client";

import { signInForm } from "@/forms/account/credentials";
import { api, ApiError, problemOf } from "../api";
import { SchemaForm } from "../form/schema-form";

export function SignInForm({ next }: { next: string }) {
  return (
    <SchemaForm
      form={signInForm}
      submitLabel="Sign in"
      onSubmit={async (credentials) => {
        await api("POST", "/session", credentials).catch((error) => {
          const problem = problemOf(error);
          if (problem.code !== "unauthenticated") throw error;
          const errors = [{ pointer: "/password", message: problem.detail }];
          throw new ApiError({ ...problem, errors });
        });
        location.assign(next);
      }}
    />
  );
}
