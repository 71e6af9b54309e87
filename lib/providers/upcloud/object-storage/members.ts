import { literal } from "@/lib/schema/describe";
import type { GroupMembers } from "@/lib/providers/group-members";
import type { Api } from "../api";
import { UpcloudRefusal } from "../failure";
import { requireService, ROOT } from "./service";

export function groupMembers(api: Api): GroupMembers {
  async function pathOf(id: string, group: string, username: string) {
    const { uuid } = await requireService(api, id);
    return [ROOT, uuid, "groups", group, "users", username];
  }

  return {
    async add(id, group, username) {
      const path = await pathOf(id, group, username);
      const purpose = `add ${literal(username)} to ${literal(group)}`;
      await api.send("POST", { path, purpose }).catch((error) => {
        const isMember =
          error instanceof UpcloudRefusal &&
          error.code === "DUPLICATE_RESOURCE";
        if (!isMember) throw error;
      });
    },

    async remove(id, group, username) {
      const path = await pathOf(id, group, username);
      const purpose = `remove ${literal(username)} from ${literal(group)}`;
      await api.remove({ path, purpose });
    },
  };
}
