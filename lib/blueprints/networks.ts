import ipaddr from "ipaddr.js";
import * as z from "zod";

/** A range of addresses. A single address is a range of one. */
export interface Network {
  family: "IPv4" | "IPv6";
  first: bigint;
  last: bigint;
  /** Its usual spelling, if it was written with bits beyond its prefix. */
  meant?: string;
}

// ipaddr.js alone would take `10.1`, and read `010.0.0.1` as 8.0.0.1.
const ADDRESS = z.union([z.ipv4(), z.ipv6()]);
const CIDR = z.union([z.cidrv4(), z.cidrv6()]);

export function parseAddress(text: string): Network | undefined {
  if (!ADDRESS.safeParse(text).success || !ipaddr.isValid(text)) return;
  // ipaddr.js would read `::1.2.3.4` as if it were mapped.
  const address = ipaddr.parse(text.replace(/^::(?=\d+\.)/, "::0:"));
  const first = address
    .toByteArray()
    .reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  const family = address.kind() === "ipv4" ? "IPv4" : "IPv6";
  return { family, first, last: first };
}

export function parseNetwork(text: string): Network | undefined {
  const [written = "", prefix] = text.split("/");
  const address = CIDR.safeParse(text).success && parseAddress(written);
  if (!address) return undefined;

  const { family } = address;
  const width = family === "IPv4" ? 32 : 128;
  const hostBits = (1n << BigInt(width - Number(prefix))) - 1n;
  const first = address.first & ~hostBits;
  const network: Network = { family, first, last: first | hostBits };
  if (first === address.first) return network;
  const start = ipaddr[family].networkAddressFromCIDR(text);
  return { ...network, meant: `${start}/${prefix}` };
}

export function contains(outer: Network, inner: Network): boolean {
  return (
    outer.family === inner.family &&
    outer.first <= inner.first &&
    inner.last <= outer.last
  );
}

/** IPv4 keeps a network's two ends, unless it has no other address. */
export function isReserved(address: Network, network: Network): boolean {
  const { family, first, last } = network;
  return (
    family === "IPv4" &&
    last - first > 1n &&
    [first, last].includes(address.first)
  );
}

/** By address, and each before those that it contains. */
export function compareNetworks(a: Network, b: Network): number {
  return (
    a.family.localeCompare(b.family) ||
    Number(a.first - b.first) ||
    Number(b.last - a.last)
  );
}
