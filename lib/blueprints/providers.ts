import type { Blueprint } from "./schema";

/** `*` stands for every provider, including those that an administrator adds. */
export function fitsProvider(
  { providers }: Pick<Blueprint, "providers">,
  provider: string,
): boolean {
  return providers.includes(provider) || providers.includes("*");
}
