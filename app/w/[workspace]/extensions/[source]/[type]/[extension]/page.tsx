import { notFound } from "next/navigation";
import { orNotFound, requireMember } from "@/app/visitor";
import { ExtensionPage } from "@/components/extensions/extension-page";
import { sourceSchema, typeSchema } from "@/lib/extensions/extension";
import { getExtension } from "@/lib/server/extensions/catalogue";

export const metadata = { title: "Extension" };

export default async function OneExtensionPage({
  params,
}: PageProps<"/w/[workspace]/extensions/[source]/[type]/[extension]">) {
  const { workspace, extension, ...rest } = await params;
  const access = await requireMember(workspace);
  const address = {
    source: sourceSchema.safeParse(rest.source).data ?? notFound(),
    type: typeSchema.safeParse(rest.type).data ?? notFound(),
    name: decodeURIComponent(extension),
  };
  return (
    <ExtensionPage
      workspace={workspace}
      visitor={{ id: access.user.id, role: access.role }}
      detail={await orNotFound(getExtension(access, address))}
    />
  );
}
