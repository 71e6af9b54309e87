import type { Json } from "@/lib/patch/json";
import { textAt } from "@/forms/loose-spec";
import { EVERYONE } from "../target";

/** Short enough to take a number and still be a valid name. */
export function slug(text: string, fallback: string): string {
  const words = text
    .slice(0, 200)
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .split(/[^\w-]+/)
    .filter(Boolean);
  return words.join("-").slice(0, 56) || fallback;
}

export function shareName(share: Json): string {
  return slug(textAt(share, "path"), "root");
}

/** `_` stands for `/`, because "-24" would read as a repeated name's number. */
export function entryName(entry: Json): string {
  const target = textAt(entry, "target");
  if (target === EVERYONE) return "everyone";
  return slug(target.replace("/", "_"), "client");
}

/** Whether a row's name says no more than `generate` could. */
export function hasGeneratedName(row: Json, generate: (row: Json) => string) {
  const stem = (name: string) => name.replace(/-\d+$/, "");
  const name = textAt(row, "name");
  return name === generate(row) || stem(name) === stem(generate(row));
}
