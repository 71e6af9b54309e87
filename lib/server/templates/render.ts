import { objectFrom } from "@/lib/patch/json";
import { RenderError } from "@/lib/render/render-error";
import { compileTera, renderTera } from "@/lib/render/tera";
import { filenameFor, type Exported } from "../api/transfer";
import { workspaceVariables } from "../defaults/variables";
import { fieldProblem } from "../problem";
import { currentSpec, getResourceRow } from "../resources/resources";
import type { Access } from "../workspaces/access";
import type { Subject, TemplatePreview } from "./schemas";
import { refusal, templateInUse } from "./templates";

/** A stored spec holds references to its secrets, and they are left so. */
async function render(access: Access, content: string, subject: Subject) {
  const row =
    subject.resource === undefined
      ? undefined
      : await getResourceRow(access, subject.resource);
  const spec = subject.spec ?? (row && (await currentSpec(row)));
  const { name = row?.name, kind = row?.kind } = subject;
  const variables = await workspaceVariables(access.workspaceId);
  const context = objectFrom(
    Object.entries({ ...variables, spec, name, kind }),
  );
  const { env } = variables;
  return renderTera(content, context, {
    env,
    now: new Date(),
    random: Math.random,
  }).text;
}

const hasSpec = ({ resource, spec }: Subject) =>
  resource !== undefined || spec !== undefined;

export async function renderTemplate(
  access: Access,
  name: string,
  subject: Subject,
): Promise<Exported> {
  const content = await templateInUse(access, name);
  if (!hasSpec(subject))
    throw fieldProblem(
      "invalid",
      "/resource",
      "Give a `resource` or a `spec`.",
    );
  try {
    const text = await render(access, content, subject);
    const filename = filenameFor(subject.name ?? subject.resource, name);
    return { filename, text, warnings: [] };
  } catch (error) {
    throw refusal(error);
  }
}

/** With nothing to render it for, it only checks the template. */
export async function previewTemplate(
  access: Access,
  { content, ...subject }: Subject & { content: string },
): Promise<TemplatePreview> {
  try {
    if (hasSpec(subject))
      return { text: await render(access, content, subject), error: null };
    compileTera(content);
    return { text: null, error: null };
  } catch (error) {
    if (!(error instanceof RenderError)) throw error;
    return { text: null, error: { message: error.reason, line: error.line } };
  }
}
