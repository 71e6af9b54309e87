import ipaddr from "ipaddr.js";

/** From the most to the least trusted. `private` includes loopback. */
const REACHES = ["public", "private", "refused"] as const;

export type Reach = (typeof REACHES)[number];

const REFUSED_RANGES = new Set([
  "unspecified",
  "broadcast",
  "multicast",
  "linkLocal",
]);

/** Metadata services that live outside the link-local ranges. */
const METADATA_ADDRESSES = new Set([
  "100.100.100.200", // Alibaba Cloud
  "168.63.129.16", // Azure
  "192.0.0.192", // Oracle Cloud
  "fd00:ec2::23", // AWS, for pods
  "fd00:ec2::254", // AWS
  "fd00:42::42", // Scaleway
  "fd00:a9fe:a9fe::1", // Akamai
  "fd00:c1::a9fe:a9fe", // Oracle Cloud
  "fd20:ce::254", // Google Cloud
]);

const NAT64 = ipaddr.IPv6.parseCIDR("64:ff9b::/96");
const IPV4_COMPATIBLE = ipaddr.IPv6.parseCIDR("::/96");
const GLOBAL_UNICAST = ipaddr.IPv6.parseCIDR("2000::/3");

/** Where an IP address leads. Anything that is not an address is refused. */
export function classifyAddress(text: string): Reach {
  // A zone names an interface, and does not change what the address is.
  const bare = text.replace(/%.*/s, "");
  if (!ipaddr.isValid(bare)) return "refused";

  const address = ipaddr.parse(bare);
  return address instanceof ipaddr.IPv4 ? ownReach(address) : reachV6(address);
}

export function leastTrusted(reaches: Reach[]): Reach {
  return REACHES.findLast((reach) => reaches.includes(reach)) ?? "refused";
}

function ownReach(address: ipaddr.IPv4 | ipaddr.IPv6): Reach {
  const range = address.range();
  if (REFUSED_RANGES.has(range)) return "refused";
  if (METADATA_ADDRESSES.has(address.toString())) return "refused";
  return range === "unicast" ? "public" : "private";
}

function reachV6(address: ipaddr.IPv6): Reach {
  const inner = embeddedAddresses(address).map(ownReach);
  // These two are how dual-stack and IPv6-only hosts spell any IPv4 address.
  if (address.isIPv4MappedAddress() || address.match(NAT64)) {
    return leastTrusted(inner);
  }
  const scope = address.match(GLOBAL_UNICAST) ? "public" : "private";
  return leastTrusted([ownReach(address), scope, ...inner]);
}

/** The IPv4 addresses that a translator or a tunnel would deliver to. */
function embeddedAddresses(address: ipaddr.IPv6): ipaddr.IPv4[] {
  const bytes = address.toByteArray();
  const at = (start: number) => bytes.slice(start, start + 4);

  switch (address.range()) {
    case "loopback":
      return [];
    case "ipv4Mapped":
    case "rfc6052":
    case "rfc6145":
      return [new ipaddr.IPv4(at(12))];
    case "6to4":
      return [new ipaddr.IPv4(at(2))];
    case "teredo":
      return [at(4), at(12).map((byte) => byte ^ 0xff)].map(
        (octets) => new ipaddr.IPv4(octets),
      );
    default: {
      const [, , , , flags, marker] = address.parts;
      const isatap = (flags === 0 || flags === 0x200) && marker === 0x5efe;
      return isatap || address.match(IPV4_COMPATIBLE)
        ? [new ipaddr.IPv4(at(12))]
        : [];
    }
  }
}
