import type { Column } from "@/forms/upcloud-permissions/grid";
import { EVERY, targetType } from "@/forms/upcloud-permissions/permission";

export function has(text: string, search: string): boolean {
  return text.toLowerCase().includes(search.trim().toLowerCase());
}

/** A type's wildcard stays with its targets, since it may cover them. */
export function matching(columns: Column[], search: string): Column[] {
  const found = new Set(
    columns.filter(({ target_type, target_identifier, name = "" }) => {
      const type = targetType(target_type)?.label ?? target_type;
      return has(`${type} ${name} ${target_identifier}`, search);
    }),
  );
  const types = new Set([...found].map(({ target_type }) => target_type));
  return columns.filter(
    (column) =>
      found.has(column) ||
      (column.target_identifier === EVERY && types.has(column.target_type)),
  );
}

export function nearest<T>(items: T[], index: number): T | undefined {
  return items[Math.max(0, Math.min(index, items.length - 1))];
}

export type Page<T> = ReturnType<typeof pageAround<T>>;

/** The page that holds the item at `index`. */
export function pageAround<T>(
  items: T[],
  index: number,
  size: number,
  moveTo: (index: number) => void,
) {
  const start = index - (index % size);
  return {
    shown: items.slice(start, start + size),
    start,
    total: items.length,
    turn(by: number) {
      const next = start + by * size;
      if (next >= 0 && next < items.length) moveTo(next);
    },
  };
}
