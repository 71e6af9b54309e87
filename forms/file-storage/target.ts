import * as z from "zod";
import { literal } from "@/lib/schema/describe";
import type { Finding } from "@/lib/schema/field";

export const EVERYONE = "*";

const ipv6 = z.ipv6();
const ipv6Range = z.cidrv6();

/**
 * Strict on purpose: NFS servers read `10.1` as 10.0.0.1 and `010.0.0.1` as
 * 8.0.0.1, which is rarely the client that was meant.
 */
export function isTarget(text: string): boolean {
  if (text.includes(":")) {
    return (text.includes("/") ? ipv6Range : ipv6).safeParse(text).success;
  }
  return (
    text === EVERYONE ||
    z.regexes.ipv4.test(text) ||
    z.regexes.cidrv4.test(text)
  );
}

export function checkTarget(text: string): Finding[] {
  if (isTarget(text)) return [];

  const parts = text.split(/[\s,;]+/).filter((part) => part !== "");
  if (parts.filter(isTarget).length > 1) {
    const message =
      "This holds several addresses, and an entry takes one. Give each its own entry.";
    return [{ message }];
  }

  const [only = ""] = parts;
  if (parts.length === 1 && isTarget(only)) {
    const fix = { label: `Use ${literal(only)}`, value: only };
    return [{ message: "Remove the spaces or separators around it.", fix }];
  }
  return [{ message: explain(text) }];
}

function explain(text: string): string {
  const [address = "", ...prefix] = text.split("/");
  if (prefix.length > 0 && address !== EVERYONE && isTarget(address)) {
    const bits = address.includes(":") ? 128 : 32;
    return `After the slash, enter a prefix length from 0 to ${bits}.`;
  }
  if (/^(0x[\da-f]+|\d+)(\.(0x[\da-f]+|\d+))*$/i.test(address)) {
    return "Write an IPv4 address as four numbers from 0 to 255 without leading zeros, such as `10.0.0.1`.";
  }
  return "Enter an IP address, a range such as `10.0.0.0/24`, or `*` for every client. Host names are not supported.";
}

/** A target as the subject or object of a sentence. */
export function describeTarget(target: string): string {
  return target === EVERYONE ? "every client" : literal(target);
}
