import * as z from "zod";
import { exactText } from "@/lib/formats/exact-text";
import { downloadFile, uploadFile } from "@/lib/server/resources/file";
import { refusingUnreadable } from "@/lib/server/resources/upload";
import { readBytes } from "../body";
import { workspaceRoute } from "../route";
import {
  draftPositionParameter,
  outcomeResponse,
  submissionHeaders,
  submissionQuery,
  toSubmission,
  updateResponses,
} from "../submission";
import { baseParameter } from "./resources";

function attachment({ filename, text }: { filename: string; text: string }) {
  const plain = filename.replace(/[^\w.-]/g, "_");
  const exact = encodeURIComponent(filename).replace(/['()*]/g, "_");
  const headers = {
    "Content-Type": "application/octet-stream",
    "Content-Disposition": `attachment; filename="${plain}"; filename*=UTF-8''${exact}`,
  };
  return new Response(Buffer.from(text), { headers });
}

export const fileRoutes = [
  workspaceRoute({
    method: "GET",
    path: "/resources/{name}/file",
    summary:
      "Download the file that a resource is, with references for secrets",
    query: z.object({
      draft: draftPositionParameter
        .optional()
        .describe("The file as these draft edits would leave it."),
    }),
    download: "The file's bytes.",
    responses: { 200: null },
    handle: async ({ access, params, query }) =>
      attachment(await downloadFile(access, params.name, query.draft)),
  }),
  workspaceRoute({
    method: "PUT",
    path: "/resources/{name}/file",
    summary: "Replace the text of the file that a resource is",
    needs: "edit",
    query: submissionQuery.extend({ base: baseParameter }),
    headers: submissionHeaders,
    upload: "The file's bytes: UTF-8, in the format that it has now.",
    responses: updateResponses,
    async handle({ access, request, params, query }) {
      const bytes = await readBytes(request);
      const text = refusingUnreadable(() => exactText(bytes));
      const outcome = await uploadFile(
        access,
        params.name,
        { text, base: query.base },
        toSubmission(request, query, text),
      );
      return outcomeResponse(access, outcome);
    },
  }),
];
