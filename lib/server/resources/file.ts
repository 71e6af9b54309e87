/** Downloading and replacing the file that a resource is. */
import { posix } from "node:path";
import { formatOf, readDocument } from "@/lib/formats/document";
import { isObject } from "@/lib/patch/json";
import { merge } from "@/lib/patch/merge";
import { holding } from "@/lib/providers/documents/driver";
import { ProviderError } from "@/lib/providers/provider-error";
import { inLiveSpelling } from "../changes/file-changes";
import type { Outcome, Submission } from "../changes/submission";
import { db } from "../db/database";
import type { DraftPosition } from "../drafts/advance";
import { getDraftAt } from "../drafts/drafts";
import { replay } from "../drafts/log";
import { Problem } from "../problem";
import type { Access } from "../workspaces/access";
import { asRecorded } from "./live";
import { currentSpec, getResourceRow, type ResourceRow } from "./resources";
import { targetOf } from "./target";
import { baseOf, exactly, submitUpdate } from "./update";
import { withUpload } from "./upload";

async function openFile(access: Access, name: string) {
  const resource = await getResourceRow(access, name);
  const target = await targetOf(resource);
  const { form, driver, id } = target;
  const { documents } = driver;
  if (!documents || !form.format) {
    const detail = `"${name}" is not a single file. Export its spec instead.`;
    throw new Problem("invalid", detail);
  }

  const file = await documents.read(id);
  const format =
    file?.format ?? formatOf(documents.pathOf(id, form.format)) ?? form.format;
  const filename =
    formatOf(id) === format ? posix.basename(id) : `${id}.${format}`;
  return { resource, target, filename, format, text: file?.text };
}

/** The file as it is, or as a draft would leave it. Its secrets are references. */
export async function downloadFile(
  access: Access,
  name: string,
  draft?: DraftPosition,
) {
  const { resource, target, filename, ...file } = await openFile(access, name);
  if (!draft && file.text !== undefined) return { filename, text: file.text };

  const recorded = await currentSpec(resource);
  const live =
    file.text === undefined
      ? recorded
      : readDocument(file.text, file.format).value;
  const theirs = asRecorded(target, live, recorded);
  const spec = merge(
    target.form.root.shape,
    { ...(await editsIn(resource, draft)), theirs },
    () => "mine",
  );
  const wanted = inLiveSpelling({ base: theirs, mine: spec, theirs: live });
  try {
    const { text } = holding(target.form, file, isObject(wanted) ? wanted : {});
    return { filename, text };
  } catch (error) {
    if (!(error instanceof ProviderError)) throw error;
    throw new Problem("invalid", error.message);
  }
}

async function editsIn(resource: ResourceRow, position?: DraftPosition) {
  if (!position) return { base: {}, mine: {} };
  const draft = await getDraftAt(resource, position);
  const replayed = await replay(db(), resource, draft, position.through);
  return { base: replayed.base, mine: replayed.submitted(replayed.value) };
}

/** Its values are an edit to `base`, like a patch's. Its text is the new one. */
export async function uploadFile(
  access: Access,
  name: string,
  { text, base }: { text: string; base?: number | "live" },
  submission: Submission,
): Promise<Outcome> {
  const { resource, target, format } = await openFile(access, name);
  if (text.trim() === "") {
    const detail =
      "The file is empty, as a failed export leaves it. To remove every value, upload `{}`, or in TOML a comment.";
    throw new Problem("invalid", detail);
  }
  const from = await baseOf(resource, base);
  return withUpload(target, resource.id, { format, text }, ({ file, spec }) =>
    submitUpdate(
      access,
      resource,
      { ...exactly(from, spec), file },
      submission,
    ),
  );
}
