import { inWorkspace, publish } from "@/lib/server/events/publish";
import { presenceSchema } from "@/lib/server/events/schemas";
import { eventStream } from "@/lib/server/events/stream";
import { getResourceRow } from "@/lib/server/resources/resources";
import { userRoute, workspaceRoute } from "../route";

export const eventRoutes = [
  userRoute({
    method: "GET",
    path: "/events",
    summary: "Follow your workspaces, as server-sent events",
    responses: { 200: null },
    handle: ({ user, request }) => eventStream(user, request),
  }),
  workspaceRoute({
    method: "POST",
    path: "/resources/{name}/presence",
    summary: "Tell others that you have a resource open, and where",
    needs: "participant",
    body: presenceSchema,
    responses: { 204: null },
    async handle({ access, params, body }) {
      const { name } = await getResourceRow(access, params.name);
      const { workspaceId, user } = access;
      const event = {
        ...body,
        type: "presence",
        resource: name,
        user: user.email,
      } as const;
      await inWorkspace(workspaceId, (trx) => publish(trx, workspaceId, event));
    },
  }),
];
