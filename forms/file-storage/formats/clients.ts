import ipaddr from "ipaddr.js";
import * as z from "zod";
import { isTarget } from "../target";

/** A client in the form's spelling: no brackets, and a prefix for a netmask. */
export function toTarget(client: string): string {
  const plain = client.replace(/^\[([\da-f:.]+)\]/i, "$1");
  const [address, mask = "", extra] = plain.split("/");
  if (extra !== undefined || !z.regexes.ipv4.test(mask)) return plain;
  const length = ipaddr.IPv4.parse(mask).prefixLengthFromSubnetMask();
  return length === null ? plain : `${address}/${length}`;
}

/** What a client is, if no address. A mistyped address can still be fixed. */
export function unsupportedKind(target: string): string | undefined {
  if (isTarget(target)) return undefined;
  if (target.startsWith("@")) return "a netgroup";
  if (/[*?[]/.test(target)) return "a wildcard";
  const looksNumeric = /^[\d./-]+$|^[\da-f.]*:[\da-f:./]*$/i.test(target);
  return looksNumeric ? undefined : "a host name";
}
