import { redirect } from "next/navigation";
import { pagePath } from "@/components/paths";
import { listWorkspaces } from "@/lib/server/workspaces/workspaces";
import { requireUser } from "./visitor";

export default async function HomePage() {
  const [first] = (await listWorkspaces(await requireUser(), { limit: 1 }))
    .items;
  redirect(first ? pagePath(first.name) : "/new");
}
