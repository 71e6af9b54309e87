import type { Finding } from "@/lib/schema/field";

export interface Remote {
  protocol: "https" | "http" | "ssh";
  /** With its port, if the address has one. */
  host: string;
  hasCredentials: boolean;
}

/** As in `git@example.com:team/shop.git`. */
const SCP_LIKE = /^(?:[\w.-]+@)?([\w.-]+):(?!\/\/)(?!\d+\/)[^@]+$/;

export function parseRemote(address: string): Remote | undefined {
  // Parsers disagree about the host of an address with these.
  if (/[\s\\]/.test(address)) return undefined;
  const host = SCP_LIKE.exec(address)?.[1]?.toLowerCase();
  if (host) return { protocol: "ssh", host, hasCredentials: false };

  // Deploio takes an address without a scheme for HTTPS.
  const full = address.includes("://") ? address : `https://${address}`;
  if (!URL.canParse(full)) return undefined;
  const url = new URL(full);
  const protocol = url.protocol.slice(0, -1);
  if (protocol !== "https" && protocol !== "http" && protocol !== "ssh") return;
  if (url.host === "" || url.pathname.length <= 1) return undefined;
  return {
    protocol,
    host: url.host.toLowerCase(),
    hasCredentials:
      url.password !== "" || (protocol !== "ssh" && url.username !== ""),
  };
}

/** An address fit to show, even if someone put a password into it. */
export function withoutCredentials(address: string): string {
  return parseRemote(address)?.hasCredentials === false
    ? address
    : address.replace(/^(\w+:\/\/)?.*@/, "$1");
}

/** What `withoutCredentials` takes out: all of it, then the password alone. */
export function credentialsInAddress(address: string): string[] {
  if (withoutCredentials(address) === address) return [];
  const login = address.replace(/^\w+:\/\//, "").replace(/@[^@]*$/, "");
  return [login, login.replace(/^[^:]*:/, "")];
}

export function* checkGitUrl(address: string): Iterable<Finding> {
  const remote = parseRemote(address);
  if (!remote) {
    yield {
      message:
        "Enter a repository's address, such as `https://example.com/team/shop.git` or `git@example.com:team/shop.git`.",
    };
  } else if (remote.hasCredentials) {
    yield {
      message:
        "Everyone who sees this application can read its address. Enter the credentials under Authentication instead.",
      fix: { label: "Remove them", value: withoutCredentials(address) },
    };
  } else if (remote.protocol === "http") {
    yield {
      severity: "warning",
      message: "Code and credentials travel unencrypted. Use `https://`.",
    };
  }
}
