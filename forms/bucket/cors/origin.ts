import { literal } from "@/lib/schema/describe";
import type { Finding } from "@/lib/schema/field";

/** Scheme, host with its port, and whatever follows. Matches any text. */
const PARTS = /^(?:([^:/]*):\/\/)?([^/?#]*)(.*)$/s;
const LOOPBACK = /^(localhost|127\.0\.0\.1|\[::1\])(:|$)/;
const DEFAULT_PORTS = new Map([
  ["http", ":80"],
  ["https", ":443"],
]);

interface Fault {
  reason: string;
  repaired?: string;
}

/** S3 stores these without complaint, so each is a warning. */
export function* originWarnings(origins: string[]): Iterable<Finding> {
  for (const [index, origin] of origins.entries()) {
    const fault = faultOf(origin);
    if (!fault) continue;
    const { reason, repaired } = fault;
    yield {
      path: [index],
      severity: "warning",
      message: `${literal(origin)} ${reason}.`,
      fix:
        repaired === undefined
          ? undefined
          : {
              label: `Use ${literal(repaired)}`,
              path: [],
              value: [...new Set(origins.with(index, repaired))],
            },
    };
  }
}

function faultOf(origin: string): Fault | undefined {
  // Sandboxed pages and local files send the word "null".
  if (["", "*", "null"].includes(origin)) return undefined;

  const tidy = origin.trim().toLowerCase();
  const [, given, address = "", tail] = PARTS.exec(tidy) ?? [];
  if (address === "") return { reason: "never matches: it has no host" };

  const scheme = given || (LOOPBACK.test(address) ? "http" : "https");
  const port = DEFAULT_PORTS.get(scheme);
  const host =
    port && address.endsWith(port) ? address.slice(0, -port.length) : address;
  const repaired = `${scheme}://${host}`;
  if (repaired === origin) return undefined;

  const never = (cause: string) => ({
    reason: `never matches: browsers send an origin ${cause}`,
    repaired,
  });
  if (tail === "/") return never("without a trailing slash");
  if (tail) return never("without a path");
  if (origin !== origin.trim()) return never("without spaces");
  if (origin !== tidy) return never("in lower case");
  if (host !== address) return never("without the default port");
  if (!origin.startsWith("*")) return never("with its scheme");
  return { reason: "has no scheme, so it also allows plain HTTP", repaired };
}
