import { literal } from "@/lib/schema/describe";
import { select } from "@/lib/schema/inputs";

const RESOURCES = new Map([
  ["micro", "0.125 CPU, 256 MiB"],
  ["mini", "0.25 CPU, 512 MiB"],
  ["standard-1", "0.5 CPU, 1 GiB"],
  ["standard-2", "0.75 CPU, 2 GiB"],
  ["standard-4", "1.5 CPU, 4 GiB"],
]);

/** Smallest first. */
export const SIZES = [...RESOURCES.keys()];

export function describeSize(size: string): string {
  const resources = RESOURCES.get(size);
  return resources ? `${literal(size)} (${resources})` : literal(size);
}

export function sizeField(settings: { help?: string; placeholder: string }) {
  return select({
    ...settings,
    label: "Size",
    options: [...RESOURCES].map(([value, resources]) => ({
      value,
      label: `${value}: ${resources}`,
    })),
    describe: describeSize,
  });
}
