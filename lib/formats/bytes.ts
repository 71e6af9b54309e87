import { count } from "@/lib/schema/messages";

/** Rounded for reading: "1.5 GiB". */
export function describeBytes(bytes: number): string {
  const power = [5, 4, 3, 2, 1].find((n) => bytes >= 1024 ** n);
  if (!power) return count(Math.round(bytes), "byte");
  const amount = (bytes / 1024 ** power).toLocaleString("en", {
    maximumFractionDigits: 1,
  });
  return `${amount} ${"KMGTP".charAt(power - 1)}iB`;
}
