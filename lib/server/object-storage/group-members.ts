import * as z from "zod";
import { namedRows } from "@/forms/object-storage/spec";
import { retrying } from "../changes/retry";
import { notFound } from "../problem";
import { targetOf } from "../resources/target";
import { whyLocked, type Opened } from "./capability";
import { writeAudited } from "../resources/direct-write";

type Members = Opened<"groupMembers">;

export const groupListSchema = z.object({
  groups: z.array(z.string()).describe("UpCloud cannot list their members."),
  users: z.array(z.string()),
  locked: z.string().nullable().describe("Why you may not change members."),
});

export type GroupList = z.infer<typeof groupListSchema>;

async function liveNames({ resource }: Members) {
  const { driver, id } = await targetOf(resource);
  async function namesOf(part: "groups" | "users") {
    const live = await retrying(() => driver.read(id, part));
    return [...namedRows(live, part).keys()].sort();
  }
  const [groups, users] = await Promise.all([
    namesOf("groups"),
    namesOf("users"),
  ]);
  return { groups, users };
}

export async function listGroups(opened: Members): Promise<GroupList> {
  return {
    ...(await liveNames(opened)),
    locked: await whyLocked(opened.access, opened.resource),
  };
}

export async function setMembership(
  opened: Members,
  { group, user }: { group: string; user: string },
  action: "add" | "remove",
): Promise<void> {
  // Otherwise a misspelt name would pass for someone who was no member.
  const { groups, users } = await liveNames(opened);
  if (!groups.includes(group)) throw notFound("group of this service", group);
  if (!users.includes(user)) throw notFound("user of this service", user);

  await writeAudited(
    opened,
    action === "add" ? "group-member.added" : "group-member.removed",
    { group, user },
    () => opened.remote[action](opened.id, group, user),
  );
}
