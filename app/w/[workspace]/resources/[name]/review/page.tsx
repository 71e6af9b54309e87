import { redirect } from "next/navigation";
import { pagePath } from "@/components/paths";
import { Review } from "@/components/review/review";
import { requireResource } from "../resource";
import { applyChange, planChange } from "./actions";

export default async function ReviewPage({
  params,
  searchParams,
}: PageProps<"/w/[workspace]/resources/[name]/review">) {
  const { workspace, name } = await params;
  await requireResource(workspace, name);
  const { draft, restore } = await searchParams;
  if (!draft && !restore) redirect(pagePath(workspace, "resources", name));

  const source = draft
    ? { draft: String(draft) }
    : { restore: Number(restore) };
  return <Review {...{ source, planChange, applyChange }} />;
}
