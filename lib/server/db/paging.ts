import * as z from "zod";

export const pageQuery = z.object({
  limit: z.coerce.number().int().min(1).max(200).default(50),
  cursor: z
    .string()
    .regex(/^[\w.@+-]+$/, "Use the `next` of the previous page.")
    .optional()
    .describe("The `next` of the previous page."),
});

export type PageQuery = z.infer<typeof pageQuery>;

export interface Page<T> {
  items: T[];
  next: string | null;
}

export function pageSchema<Item extends z.ZodType>(item: Item) {
  return z.object({ items: z.array(item), next: z.string().nullable() });
}

/** `rows` were fetched with a limit of one more, to learn whether more follow. */
export function toPage<T>(
  rows: T[],
  { limit }: PageQuery,
  cursorOf: (item: T) => string | number,
): Page<T> {
  const items = rows.slice(0, limit);
  const last = rows.length > limit ? items.at(-1) : undefined;
  return { items, next: last === undefined ? null : String(cursorOf(last)) };
}
