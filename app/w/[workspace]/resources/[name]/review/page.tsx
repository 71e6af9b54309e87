import { redirect } from "next/navigation";
import { requireMember } from "@/app/visitor";
import { pagePath } from "@/components/paths";
import { Review } from "@/components/review/review";
import { mayEdit } from "@/lib/server/members/rights";
import { requireResource } from "../resource";
import { applyChange, planChange } from "./actions";

export default async function ReviewPage({
  params,
  searchParams,
}: PageProps<"/w/[workspace]/resources/[name]/review">) {
  const { workspace, name } = await params;
  const resource = await requireResource(workspace, name);
  const canEdit = mayEdit(await requireMember(workspace), resource);
  const source =
    (canEdit && sourceIn(await searchParams)) ||
    redirect(pagePath(workspace, "resources", name));
  return <Review {...{ source, planChange, applyChange }} />;
}

function sourceIn({ draft, restore, drift, upload }: Record<string, unknown>) {
  if (draft) return { draft: String(draft) };
  if (restore) return { restore: Number(restore) };
  if (drift) return { drift: String(drift) };
  if (upload) return { upload: true as const };
}
