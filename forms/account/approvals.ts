import * as z from "zod";
import { group } from "@/lib/schema/containers";
import type { ValueOf } from "@/lib/schema/field";
import { singleSection } from "@/lib/schema/form";
import { number, optional, select, text } from "@/lib/schema/inputs";

export const approvalRuleForm = singleSection(
  group(
    {
      approvals: number({
        label: "Approvals needed",
        help: "From people who may edit the resource, and made none of the edits. 0 turns this off.",
        initial: 0,
        schema: z.int().min(0).max(10),
      }),
      scope: select({
        label: "For",
        initial: "all",
        when: ({ approvals }) => approvals !== 0,
        options: [
          {
            value: "all",
            label: "Every change",
            hint: "Nothing is applied by one person alone.",
          },
          {
            value: "risky",
            label: "Risky changes",
            hint: "Those that destroy data or widen access.",
          },
        ],
      }),
    },
    { label: "Approval rule" },
  ),
);

export type ApprovalRule = ValueOf<typeof approvalRuleForm.root>;

const prose = z
  .string()
  .max(4000)
  .regex(/^[\P{Cc}\t\r\n]*$/u, "Remove control characters.")
  .regex(/\S/, "Write something.");

export const commentForm = singleSection(
  group(
    { text: text({ label: "Comment", multiline: true, schema: prose }) },
    { label: "Comment" },
  ),
);

export const rejectionForm = singleSection(
  group(
    {
      reason: optional(
        text({ label: "Reason", multiline: true, schema: prose }),
      ),
    },
    { label: "Rejection" },
  ),
);
