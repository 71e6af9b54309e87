import { pageFrom, requireMember } from "@/app/visitor";
import { History } from "@/components/history/history";
import { NextPage } from "@/components/ui/page";
import { mayEdit } from "@/lib/server/members/rights";
import { describeHistory } from "@/lib/server/resources/history";
import { requireResource } from "../resource";

export default async function HistoryPage({
  params,
  searchParams,
}: PageProps<"/w/[workspace]/resources/[name]/history">) {
  const { workspace, name } = await params;
  const resource = await requireResource(workspace, name);
  const { entries, next } = await describeHistory(
    resource,
    pageFrom(await searchParams, 20),
  );
  return (
    <div className="mx-auto w-full max-w-3xl space-y-4 px-4 py-6">
      <History
        workspace={workspace}
        resource={resource}
        entries={entries}
        canEdit={mayEdit(await requireMember(workspace), resource)}
      />
      <NextPage next={next} />
    </div>
  );
}
