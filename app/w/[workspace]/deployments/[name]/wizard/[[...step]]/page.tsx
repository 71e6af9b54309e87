import { notFound } from "next/navigation";
import { requireMember } from "@/app/visitor";

/** The layout draws the step, so that the draft stays open from one to the next. */
export default async function StepPage({
  params,
}: PageProps<"/w/[workspace]/deployments/[name]/wizard/[[...step]]">) {
  const { workspace, step = [] } = await params;
  await requireMember(workspace);
  if (step.length > 1) notFound();
  return null;
}
