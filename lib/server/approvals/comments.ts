import * as z from "zod";
import { getChange } from "../changes/changes";
import { db, type Queries } from "../db/database";
import { toPage, type PageQuery } from "../db/paging";
import { newId, timestamp } from "../db/values";
import { inWorkspace, publish } from "../events/publish";
import { fieldProblem } from "../problem";
import type { Access } from "../workspaces/access";

export const commentSchema = z.object({
  id: z.string(),
  author: z.string(),
  pointer: z.string().nullable().describe("The difference that it is about."),
  text: z.string(),
  createdAt: z.string(),
});

export type Comment = z.infer<typeof commentSchema>;

interface NewComment {
  text: string;
  pointer?: string;
}

export async function insertComment(
  trx: Queries,
  { user }: Access,
  changeId: string,
  { text, pointer }: NewComment,
): Promise<Comment> {
  const comment = {
    id: newId(),
    text,
    pointer: pointer ?? null,
    createdAt: timestamp(),
  };
  await trx
    .insertInto("comments")
    .values({ ...comment, changeId, authorId: user.id })
    .execute();
  return { ...comment, author: user.email };
}

export async function addComment(
  access: Access,
  changeId: string,
  comment: NewComment,
): Promise<Comment> {
  const { plan, resource } = await getChange(access, changeId);
  const { pointer } = comment;
  if (
    pointer !== undefined &&
    !plan.differences.some((item) => item.pointer === pointer)
  ) {
    throw fieldProblem(
      "invalid",
      "/pointer",
      "Give the pointer of one of the plan's differences.",
    );
  }
  return inWorkspace(access.workspaceId, async (trx) => {
    await publish(trx, access.workspaceId, {
      type: "changed",
      resource,
      listsOnly: true,
    });
    return insertComment(trx, access, changeId, comment);
  });
}

/** Oldest first. */
export async function listComments(
  access: Access,
  changeId: string,
  page: PageQuery,
) {
  await getChange(access, changeId);
  const rows = await db()
    .selectFrom("comments")
    .innerJoin("user", "user.id", "comments.authorId")
    .select([
      "comments.id",
      "user.email as author",
      "pointer",
      "text",
      "comments.createdAt",
    ])
    .where("changeId", "=", changeId)
    .where("comments.id", ">", page.cursor ?? "")
    .orderBy("comments.id")
    .limit(page.limit + 1)
    .execute();
  return toPage(rows, page, ({ id }) => id);
}
