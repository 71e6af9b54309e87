import type * as z from "zod";
import { formFor } from "@/forms";
import type { ResourceForm } from "@/lib/schema/form";
import { db } from "../db/database";
import { formOf } from "../forms/form-of";
import { findKind } from "../forms/kinds";
import { notFound } from "../problem";
import type { Access } from "../workspaces/access";
import {
  userRoute,
  workspaceRoute,
  type Description,
  type Route,
} from "./route";

/** Without a workspace, there are only the built-in kinds. */
export async function getForm(kind: string, access?: Access) {
  const key = access && (await findKind(db(), access.workspaceId, kind));
  const form = key ? await formOf(key) : formFor(kind);
  if (!form) throw notFound("form", kind);
  return form;
}

/** Something that only reads a form: at /forms/{kind}, and in each workspace. */
export function kindRoutes<Query extends z.ZodObject, Body extends z.ZodType>({
  action,
  handle,
  ...description
}: Description<Query, Body> & {
  action: string;
  handle(call: {
    form: ResourceForm;
    access?: Access;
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
      handle: async (call) =>
        handle({ ...call, form: await getForm(call.params.kind) }),
    }),
    workspaceRoute({
      ...description,
      path,
      needs: "viewer",
      handle: async (call) =>
        handle({ ...call, form: await getForm(call.params.kind, call.access) }),
    }),
  ];
}
