import { requireMember } from "@/app/visitor";
import { Shell } from "@/components/shell/shell";
import { listWorkspaces } from "@/lib/server/workspaces/workspaces";

export default async function WorkspaceLayout({
  params,
  children,
}: LayoutProps<"/w/[workspace]">) {
  const { user, workspace } = await requireMember((await params).workspace);
  const { items } = await listWorkspaces(user, { limit: 200 });
  return (
    <Shell
      workspace={workspace.name}
      workspaces={items.map(({ name }) => name)}
      email={user.email}
    >
      {children}
    </Shell>
  );
}
