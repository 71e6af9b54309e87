import ipaddr from "ipaddr.js";
import { EVERYONE, isTarget } from "../target";

/**
 * A set of addresses, as the leading bits that they share, after one bit for
 * the family. A block holds exactly those that start with it, and "" holds all.
 */
export type Block = string;

const IPV4 = "0";
const IPV6 = "1";
/** `::ffff:10.0.0.1` is how a dual-stack server sees an IPv4 client. */
const MAPPED = IPV6 + "0".repeat(80) + "1".repeat(16);

const BYTES = Array.from({ length: 256 }, (_, byte) =>
  byte.toString(2).padStart(8, "0"),
);

/** A valid target's block, and whether it sets bits beyond its prefix. */
export function parseTarget(target: string) {
  if (!isTarget(target)) return undefined;
  if (target === EVERYONE) return { block: "", hostBits: false };

  const slash = target.indexOf("/");
  const address = slash < 0 ? target : target.slice(0, slash);
  const six = address.includes(":");
  const bytes = six ? ipv6Bytes(address) : ipv4Bytes(address);
  let left = slash < 0 ? Infinity : Number(target.slice(slash + 1));

  // Joined once: a string that was added up or cut is far slower to compare.
  const parts = [six ? IPV6 : IPV4];
  let hostBits = false;
  for (const byte of bytes) {
    const kept = Math.max(0, Math.min(8, left));
    parts.push(BYTES[byte]?.slice(0, kept) ?? "");
    hostBits ||= (byte & (0xff >> kept)) !== 0;
    left -= 8;
  }
  const block = parts.join("");
  const mapped = six && block.startsWith(MAPPED);
  return {
    block: mapped ? IPV4 + block.slice(MAPPED.length) : block,
    hostBits,
  };
}

/** ipaddr.js is too slow for thousands of these at a pause in typing. */
function ipv4Bytes(address: string): number[] {
  const bytes = [];
  let byte = 0;
  for (const character of address) {
    if (character === ".") bytes.push(byte);
    byte = character === "." ? 0 : byte * 10 + Number(character);
  }
  bytes.push(byte);
  return bytes;
}

function ipv6Bytes(address: string): number[] {
  // ipaddr.js would read `::1.2.3.4` as if it were mapped.
  const spelled = address.replace(/^::(?=\d+\.)/, "::0:");
  return ipaddr.IPv6.parse(spelled).toByteArray();
}

export function isIpv6(block: Block): boolean {
  return block.startsWith(IPV6);
}

export function prefixLength(block: Block): number {
  return Math.max(0, block.length - 1);
}

export function halves(block: Block): Block[] {
  return [`${block}0`, `${block}1`];
}

/** The usual spelling: no host bits, and no prefix on a single address. */
export function formatBlock(block: Block): string {
  if (block === "") return EVERYONE;
  const width = isIpv6(block) ? 128 : 32;
  const bits = block.slice(1).padEnd(width, "0");
  const bytes = Array.from({ length: width / 8 }, (_, index) =>
    parseInt(bits.slice(index * 8, index * 8 + 8), 2),
  );
  const address = ipaddr.fromByteArray(bytes).toString();
  const prefix = prefixLength(block);
  return prefix === width ? address : `${address}/${prefix}`;
}
