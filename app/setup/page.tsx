import { redirect } from "next/navigation";
import { Doorway } from "@/components/shell/doorway";
import { WorkspaceForm } from "@/components/workspaces/workspace-form";
import { isSetUp, isSetupToken } from "@/lib/server/auth/setup";

export const metadata = { title: "Set up" };

export default async function SetupPage({ searchParams }: PageProps<"/setup">) {
  const { token } = await searchParams;
  if (await isSetUp()) redirect("/");
  if (typeof token !== "string" || !isSetupToken(token)) {
    return (
      <Doorway
        title="Formwork is not set up yet"
        description="Open the one-time link that the server printed when it started. Restarting it prints the link again."
      />
    );
  }
  return (
    <Doorway
      title="Set up Formwork"
      description="Three short steps, and you can edit your first form."
    >
      <WorkspaceForm setupToken={token} />
    </Doorway>
  );
}
