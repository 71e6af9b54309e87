/** Generated shares, and their effective access worked out the slow, plain way. */
import fc from "fast-check";
import ipaddr from "ipaddr.js";

export const PATHS = ["/a", "/a/b", "/a/b/c", "/a/d", "/a2"];

const TARGETS = [
  ...["*", "0.0.0.0/0", "127.0.0.0/8", "127.0.0.9/24", "127.0.0.0/31"],
  ...["127.0.0.1", "127.0.0.2", "10.0.0.0/8", "::/0", "fd00::/64", "fd00::1"],
];

/** One client from each part that the targets cut the addresses into. */
const CLIENTS = [
  ...["127.0.0.0", "127.0.0.1", "127.0.0.2", "127.0.0.200", "127.1.0.0"],
  ...["10.1.1.1", "192.0.2.1", "fd00::1", "fd00::2", "2001:db8::1"],
];

export const PROBES = CLIENTS.flatMap((client) =>
  PATHS.map((path) => [client, path] as const),
);

/** `entries` read like "rw 10.0.0.0/8". */
export function shareOf(path: string, ...entries: string[]) {
  const acl = entries.map((entry, index) => {
    const [permission = "", target = ""] = entry.split(" ");
    return { name: `e${index}`, target, permission };
  });
  return { name: `s${path.replaceAll("/", "_")}`, path, acl };
}

export function nestedShares(prefix = "") {
  const entry = fc
    .tuple(fc.constantFrom("ro", "rw"), fc.constantFrom(...TARGETS))
    .map((parts) => parts.join(" "));
  const acl = fc.array(entry, { maxLength: 3 });
  return fc
    .shuffledSubarray(PATHS)
    .chain((paths) =>
      fc.tuple(
        ...paths.map((path) =>
          acl.map((entries) => shareOf(prefix + path, ...entries)),
        ),
      ),
    );
}

export function admits(target: string, client: string): boolean {
  if (target === "*") return true;
  if (!target.includes("/")) return target === client;
  const [address, range] = [ipaddr.parse(client), ipaddr.parseCIDR(target)];
  return address.kind() === range[0].kind() && address.match(range);
}

export const holdsPath = (share: string, path: string) =>
  `${path}/`.startsWith(`${share}/`);

export function expectedAccess(
  shares: ReturnType<typeof shareOf>[],
  client: string,
  path: string,
) {
  const permissions = shares
    .filter((share) => holdsPath(share.path, path))
    .flatMap(({ acl }) => acl.filter(({ target }) => admits(target, client)))
    .map(({ permission }) => permission);
  return permissions.includes("rw") ? "rw" : (permissions[0] ?? "none");
}
