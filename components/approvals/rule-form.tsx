"use client";

import { useQuery } from "@tanstack/react-query";
import { toast } from "sonner";
import { approvalRuleForm, type ApprovalRule } from "@/forms/account/approvals";
import { api, problemOf } from "../api";
import { SchemaForm } from "../form/schema-form";
import { ProblemNotice } from "../ui/notice";
import { Loading } from "../ui/page";

/** `of` is the route of a workspace or of a resource. */
export function ApprovalRuleForm({
  of,
  onSaved,
}: {
  of: string;
  onSaved?(): void;
}) {
  const path = `${of}/approval-rule`;
  const rule = useQuery({
    queryKey: [path],
    queryFn: () => api<ApprovalRule>("GET", path),
    gcTime: 0,
  });
  if (!rule.data)
    return rule.error ? (
      <ProblemNotice problem={problemOf(rule.error)} />
    ) : (
      <Loading />
    );
  return (
    <SchemaForm
      form={approvalRuleForm}
      initial={rule.data}
      submitLabel="Save rule"
      onSubmit={async (next) => {
        await api("PUT", path, next);
        toast("Approval rule saved");
        onSaved?.();
      }}
    />
  );
}
