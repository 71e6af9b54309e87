import {
  openCapability,
  openToWrite,
} from "@/lib/server/object-storage/capability";
import {
  groupListSchema,
  listGroups,
  setMembership,
} from "@/lib/server/object-storage/group-members";
import { workspaceRoute } from "../route";

export const groupMemberRoutes = [
  workspaceRoute({
    method: "GET",
    path: "/resources/{name}/groups",
    summary: "List a service's groups, and the users who could be members",
    responses: { 200: groupListSchema },
    handle: async ({ access, params }) =>
      listGroups(await openCapability(access, params.name, "groupMembers")),
  }),
  workspaceRoute({
    method: "PUT",
    path: "/resources/{name}/groups/{group}/members/{user}",
    summary: "Add a user to a group. Membership cannot be read back",
    needs: "edit",
    responses: { 204: null },
    handle: async ({ access, params: { name, group, user } }) =>
      setMembership(
        await openToWrite(access, name, "groupMembers"),
        { group, user },
        "add",
      ),
  }),
  workspaceRoute({
    method: "DELETE",
    path: "/resources/{name}/groups/{group}/members/{user}",
    summary: "Remove a user from a group, if they are in it",
    needs: "edit",
    responses: { 204: null },
    handle: async ({ access, params: { name, group, user } }) =>
      setMembership(
        await openToWrite(access, name, "groupMembers"),
        { group, user },
        "remove",
      ),
  }),
];
