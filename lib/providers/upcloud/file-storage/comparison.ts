/** What UpCloud was asked for, beside what it has applied. */
import { describeGrant } from "@/forms/file-storage/acl";
import { rowsAt, textAt } from "@/forms/loose-spec";
import { literal } from "@/lib/schema/describe";
import { count } from "@/lib/schema/messages";
import type { ObservedState, ObservedTable } from "@/lib/providers/observation";
import type { Entry, Service, Share } from "./service";

const APPLIED: ObservedState = { phase: "ready", label: "applied" };

/** Nothing moves on a stopped service, so there is no point in watching it. */
function underWay(service: Service, label: string): ObservedState {
  const { operational_state, configured_status } = service;
  return operational_state === "stopped" && configured_status === "stopped"
    ? { phase: "stopped", label: "not applied" }
    : { phase: "working", label };
}

const NOTHING_YET = "Nothing yet";
const ENTRIES_SHOWN = 3;

export function isApplied({ rows }: ObservedTable): boolean {
  return rows.every((row) => row[1] === APPLIED);
}

const SETTINGS: Record<string, (service: Service) => string> = {
  Name: ({ name }) => literal(name),
  Status: (service) => literal(textAt(service, "configured_status")),
  Size: ({ size_gib }) => `${size_gib.toLocaleString("en")} GiB`,
  Network: ({ networks: [network] }) => {
    if (!network) return "None";
    const address = textAt(network, "ip_address");
    return `${literal(network.name)}${address && ` at ${literal(address)}`}`;
  },
  Labels: (service) =>
    rowsAt(service, "labels")
      .map((row) => literal(`${textAt(row, "key")}=${textAt(row, "value")}`))
      .sort()
      .join(", ") || "None",
};

export function compareSettings(
  desired: Service,
  current: Service | undefined,
): ObservedTable {
  return {
    id: "settings",
    title: "Service",
    columns: ["Setting", "State", "Desired", "Current"],
    rows: Object.entries(SETTINGS).map(([label, describe]) => {
      const wanted = describe(desired);
      const now = current ? describe(current) : NOTHING_YET;
      return [
        label,
        wanted === now ? APPLIED : underWay(desired, "pending"),
        wanted,
        now,
      ];
    }),
    emptyText: "",
  };
}

export function compareShares(
  desired: Service,
  current: Service | undefined,
): ObservedTable {
  const applied = new Map(current?.shares.map((share) => [share.path, share]));
  const listed = new Set(desired.shares.map(({ path }) => path));
  const leftOver = [...applied.values()]
    .filter(({ path }) => !listed.has(path))
    .map((share) => ({ ...share, deleting: true }));

  const rows = [...desired.shares, ...leftOver].map((share) => [
    `${literal(share.name)} at ${literal(share.path)}`,
    ...compareShare(desired, share, applied.get(share.path)),
  ]);
  return {
    id: "shares",
    title: "Shares",
    description: current
      ? "What UpCloud was asked for, beside what it has applied."
      : "UpCloud reports no current state until the service has first run.",
    columns: ["Share", "State", "Desired", "Current"],
    // What is under way must not be lost among hundreds of rows.
    rows: [
      ...rows.filter((row) => row[1] !== APPLIED),
      ...rows.filter((row) => row[1] === APPLIED),
    ],
    emptyText: "No shares.",
  };
}

function compareShare(service: Service, wanted: Share, now: Share | undefined) {
  if (wanted.deleting) {
    const left = now ? describeAcl(now.acl, []) : "Not exported";
    return [underWay(service, "deleting"), "Deleted, with its files", left];
  }
  if (!now) {
    return [
      underWay(service, "creating"),
      describeAcl(wanted.acl, []),
      NOTHING_YET,
    ];
  }

  const renamed = now.name !== wanted.name;
  const unchanged =
    !renamed &&
    now.acl.length === wanted.acl.length &&
    missingFrom(now.acl, wanted.acl).length === 0;
  const formerly = renamed ? `Named ${literal(now.name)}. ` : "";
  return [
    unchanged ? APPLIED : underWay(service, "updating"),
    describeAcl(wanted.acl, now.acl),
    formerly + describeAcl(now.acl, wanted.acl),
  ];
}

const textOf = ({ name, target, permission }: Entry) =>
  `${name} ${target} ${permission}`;

function missingFrom(others: Entry[], entries: Entry[]): Entry[] {
  const known = new Set(others.map(textOf));
  return entries.filter((entry) => !known.has(textOf(entry)));
}

/** A few entries: first those that the other side does not have. */
function describeAcl(acl: Entry[], other: Entry[]): string {
  if (acl.length === 0) return "Not exported";
  const sorted = acl.toSorted((a, b) => a.name.localeCompare(b.name));
  const ranked = [...new Set([...missingFrom(other, sorted), ...sorted])];
  const parts = ranked.slice(0, ENTRIES_SHOWN).map(describeGrant);
  const rest = acl.length - parts.length;
  if (rest > 0) parts.push(count(rest, "more entry", "more entries"));
  return parts.join("; ").replace(/^r/, "R");
}
