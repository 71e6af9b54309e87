import * as z from "zod";
import { formFor } from "@/forms";
import { plainLine } from "@/forms/account/names";
import type { ResourceForm } from "@/lib/schema/form";
import { absence } from "../extensions/lookup";
import { formOf } from "../forms/form-of";
import { findKind } from "../forms/kinds";
import { formNamed } from "../forms/own-forms";
import { notFound } from "../problem";
import { getResourceRow } from "../resources/resources";
import type { Access } from "../workspaces/access";
import {
  userRoute,
  workspaceRoute,
  type Description,
  type Route,
} from "./route";

function builtInForm(kind: string) {
  const form = formFor(kind);
  if (!form) throw notFound("form", kind);
  return { form, formId: null };
}

/** A resource's form may be someone else's own, or one that is gone. */
async function formIn(access: Access, kind: string, resource?: string) {
  const key =
    resource === undefined
      ? await findKind(access, kind)
      : await getResourceRow(access, resource);
  if (key?.kind !== kind) throw await absence(access, formNamed(kind));
  return { form: await formOf(key), formId: key.formId };
}

const pinned = {
  resource: plainLine
    .optional()
    .describe("Use the version of the form that this resource has."),
};

/** Something that only reads a form: at /forms/{kind}, and in each workspace. */
export function kindRoutes<Query extends z.ZodObject, Body extends z.ZodType>({
  action,
  handle,
  ...description
}: Description<Query, Body> & {
  action: string;
  handle(call: {
    form: ResourceForm;
    formId: string | null;
    request: Request;
    query: z.infer<Query>;
    body: z.infer<Body>;
  }): unknown;
}): Route[] {
  const path = `/forms/{kind}/${action}` as const;
  return [
    userRoute({
      ...description,
      path,
      needs: "read",
      handle: (call) => handle({ ...call, ...builtInForm(call.params.kind) }),
    }),
    workspaceRoute({
      ...description,
      path,
      needs: "viewer",
      query: z.object({ ...description.query?.shape, ...pinned }),
      async handle({ access, params, query, ...call }) {
        const { resource } = z.object(pinned).parse(query);
        const found = await formIn(access, params.kind, resource);
        // It was parsed with every member of `Query`.
        return handle({ ...call, ...found, query: query as z.infer<Query> });
      },
    }),
  ];
}
