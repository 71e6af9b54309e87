import type { LookupAddress } from "node:dns";
import { lookup } from "node:dns/promises";
import { isIP, type LookupFunction } from "node:net";
import { literal } from "@/lib/schema/describe";
import { ProviderError } from "../provider-error";
import { classifyAddress, leastTrusted } from "./address";

export type Resolver = (hostname: string) => Promise<LookupAddress[]>;

export interface Guard {
  /** Whether an administrator allowed loopback and private addresses. */
  allowPrivate: boolean;
  /** The system's resolver, unless given. */
  resolve?: Resolver;
}

const systemResolver: Resolver = (hostname) => lookup(hostname, { all: true });

/** A URL's host as sockets take it: an IPv6 address loses its brackets. */
export function hostOf(url: URL): string {
  return url.hostname.replace(/^\[(.*)\]$/, "$1");
}

async function addressesOf(host: string, resolve = systemResolver) {
  const family = isIP(host);
  return family ? [{ address: host, family }] : resolve(host);
}

function reachOf(addresses: LookupAddress[]) {
  return leastTrusted(addresses.map(({ address }) => classifyAddress(address)));
}

/**
 * A host's addresses, if every one of them may be connected to. Messages do not
 * say what a name resolved to, which would map the private network.
 */
export async function permittedAddresses(
  host: string,
  guard: Guard,
): Promise<LookupAddress[]> {
  const addresses = await addressesOf(host, guard.resolve);
  const reach = reachOf(addresses);

  if (reach === "refused") {
    throw new ProviderError(
      "forbidden-address",
      `${literal(host)} is a link-local, cloud metadata, multicast or unspecified address, and Formwork never connects to those. Check the endpoint.`,
    );
  }
  if (reach === "private" && !guard.allowPrivate) {
    throw new ProviderError(
      "forbidden-address",
      `${literal(host)} is on this machine or a private network. Ask an instance administrator to set up this connection.`,
    );
  }
  return addresses;
}

/**
 * A socket's `lookup`. The socket connects to the very addresses that were
 * judged, so a name cannot change its answer in between. Sockets skip it for an
 * IP address: pass those to `permittedAddresses` first.
 */
export function guardedLookup(guard: Guard): LookupFunction {
  return (hostname, options, callback) => {
    permittedAddresses(hostname, guard).then(
      (addresses) => {
        const [first] = addresses;
        if (options.all || !first) callback(null, addresses);
        else callback(null, first.address, first.family);
      },
      (error) => callback(error, []),
    );
  };
}

/**
 * Whether a URL leads anywhere but the public internet, for now. A name that
 * does not resolve leads nowhere, and is judged again on every connection.
 */
export async function leavesPublicInternet(
  url: URL,
  resolve?: Resolver,
): Promise<boolean> {
  const addresses = await addressesOf(hostOf(url), resolve).catch(() => []);
  return addresses.length > 0 && reachOf(addresses) !== "public";
}
