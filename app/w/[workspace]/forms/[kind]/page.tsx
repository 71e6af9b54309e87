import { Plus } from "lucide-react";
import { orNotFound, pageFrom, requireMember } from "@/app/visitor";
import { FormEditor } from "@/components/own-forms/form-editor";
import { RemoveForm } from "@/components/own-forms/remove-form";
import { Versions } from "@/components/own-forms/versions";
import { pagePath } from "@/components/paths";
import { ButtonLink } from "@/components/ui/button";
import { NextPage, Page } from "@/components/ui/page";
import { count } from "@/lib/schema/messages";
import {
  getDefinition,
  getOwnForm,
  listFormVersions,
} from "@/lib/server/forms/own-forms";
import { hasRole } from "@/lib/server/members/rights";

export const metadata = { title: "Form" };

export default async function FormPage({
  params,
  searchParams,
}: PageProps<"/w/[workspace]/forms/[kind]">) {
  const { workspace, kind } = await params;
  const access = await requireMember(workspace);
  const { title, version, source, resources } = await orNotFound(
    getOwnForm(access, kind),
  );
  const page = pageFrom(await searchParams, 20);
  const versions = await orNotFound(listFormVersions(access, kind, page));
  const isOwner = access.role === "owner";
  return (
    <Page
      wide
      title={title}
      description={`${kind} · version ${version} · ${count(resources, "resource")}`}
      actions={
        <>
          {isOwner && <RemoveForm {...{ workspace, kind, version }} />}
          {hasRole(access, "editor") && (
            <ButtonLink
              look={resources === 0 ? "primary" : "secondary"}
              href={`${pagePath(workspace, "new")}?kind=${kind}`}
            >
              <Plus /> Create a resource
            </ButtonLink>
          )}
        </>
      }
    >
      <FormEditor
        workspace={workspace}
        memory={`${access.user.id}/${workspace}/${kind}`}
        start={{ kind, source, base: version }}
        definition={await getDefinition(access, kind)}
        canEdit={isOwner}
      />
      <Versions
        workspace={workspace}
        current={{ kind, version }}
        versions={versions.items}
        canRestore={isOwner}
      />
      <NextPage next={versions.next} />
    </Page>
  );
}
