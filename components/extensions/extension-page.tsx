import Link from "next/link";
import type { Role } from "@/forms/account/members";
import type { Target } from "@/lib/extensions/extension";
import type { Detail } from "@/lib/server/extensions/schemas";
import { pagePath } from "../paths";
import { Notice } from "../ui/notice";
import { Page } from "../ui/page";
import { ExtensionActions } from "./extension-actions";
import { ExtensionEditor } from "./extension-editor";
import { ResourcesBehind } from "./resources-behind";
import { SourceFiles } from "./source-files";
import { segmentsFor, SOURCES, standingOf, TYPES } from "./wording";

const WRITABLE: Record<Role, Target[]> = {
  owner: ["user", "workspace"],
  editor: ["user"],
  viewer: [],
};

const STANDINGS = {
  "in-use": { tone: "accent" },
  shadowed: { tone: "warning", title: "Shadowed" },
  broken: { tone: "error", title: "Broken" },
} as const;

export function ExtensionPage({
  workspace,
  visitor,
  detail: { content, ...extension },
}: {
  workspace: string;
  visitor: { id: string; role: Role };
  detail: Detail;
}) {
  const { type, name, source, version, revision, author, behind } = extension;
  const targets = WRITABLE[visitor.role];
  const to = targets.find((target) => target === source);
  const standing = standingOf(extension);
  const memory = [visitor.id, workspace, ...segmentsFor(extension)].join("/");
  const hasOwnPage =
    source === "workspace" && (type === "form" || type === "template");
  const facts = [
    `${TYPES[type].one} ${name}`,
    SOURCES[source].label,
    extension.path,
    version && `version ${version}`,
    author && `saved by ${author}`,
  ];
  return (
    <Page
      title={extension.title}
      description={facts.filter(Boolean).join(" · ")}
      actions={
        content && <ExtensionActions {...{ workspace, extension, targets }} />
      }
    >
      {standing && <Notice {...STANDINGS[extension.state]}>{standing}</Notice>}
      {behind.length > 0 && (
        <ResourcesBehind
          {...{ workspace, name }}
          amount={behind.length}
          canMove={visitor.role === "owner"}
        />
      )}
      {hasOwnPage && (
        <p className="text-sm">
          <Link className="link" href={pagePath(workspace, `${type}s`, name)}>
            Open it with its preview and versions
          </Link>
        </p>
      )}
      {!content ? (
        <p className="text-sm text-muted">
          {extension.description} This form is part of the code of Formwork, so
          it has no source here, and no extension can take its name.
        </p>
      ) : to && revision ? (
        <ExtensionEditor
          key={memory}
          {...{ workspace, memory, type }}
          start={{ ...content, name, to, base: revision }}
        />
      ) : (
        <SourceFiles files={content.files} problems={extension.problems} />
      )}
    </Page>
  );
}
