/** What no single input's schema can say. The wizard and the server both run it. */
import type { JsonObject, Slot } from "@/lib/patch/json";
import { getAt, type Path } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import type { Finding } from "@/lib/schema/field";
import { holds } from "./conditions";
import {
  compareNetworks,
  contains,
  isReserved,
  parseAddress,
  parseNetwork,
  type Network,
} from "./networks";
import type { AnswerCheck, Blueprint } from "./schema";

export type AnswerFinding = Finding & {
  /** Within the answers, so it starts with an input's key. */
  path: Path;
  severity: "error" | "warning";
};

type Fault = Omit<AnswerFinding, "severity">;

interface Place {
  path: Path;
  /** The row that each `*` of the name stood for. */
  rows: number[];
  value: Slot;
}

type Entry = Place & { text: string; network: Network };

/**
 * `answers` are those of `answersOf`, and may be unfinished. `scope` is what
 * else a check's `when` may name, such as the environment.
 */
export function answerFindings(
  { checks }: Pick<Blueprint, "checks">,
  answers: JsonObject,
  scope: JsonObject = {},
): AnswerFinding[] {
  const findings = checks
    .filter(({ when }) => holds(when, { ...scope, answers }))
    .flatMap((check) =>
      [...faultsOf(check, answers)].map((fault) => ({
        ...fault,
        severity: check.severity,
      })),
    );
  // Two checks of one answer would both find that it is malformed.
  const key = ({ path, message, severity }: AnswerFinding) =>
    JSON.stringify([path, message, severity]);
  return [...new Map(findings.map((one) => [key(one), one])).values()];
}

/** A `*` stands for every row, or for the one that `within` has in its turn. */
function placesOf(answers: JsonObject, name: string, within: number[] = []) {
  let places: Place[] = [{ path: [], rows: [], value: answers }];
  for (const key of name.split(".").slice(1)) {
    places = places.flatMap(({ path, rows, value }): Place[] => {
      if (key !== "*") {
        return [{ path: [...path, key], rows, value: getAt(value, [key]) }];
      }
      if (!Array.isArray(value)) return [];
      const own = within[rows.length];
      return (own === undefined ? [...value.keys()] : [own]).map((row) => ({
        path: [...path, row],
        rows: [...rows, row],
        value: value[row],
      }));
    });
  }
  return places;
}

function* faultsOf(check: AnswerCheck, answers: JsonObject): Iterable<Fault> {
  if ("message" in check) {
    const { at, message } = check;
    for (const { path } of placesOf(answers, at)) yield { path, message };
    return;
  }

  const single = "addresses" in check;
  const name = single ? check.addresses : check.networks;
  const entries: Entry[] = [];
  for (const place of placesOf(answers, name)) {
    const { path, value: text } = place;
    // What is missing or is no text is for the input's schema to report.
    if (typeof text !== "string") continue;
    const network = single ? parseAddress(text) : parseNetwork(text);
    if (!network) {
      yield single ? notAnAddress(path) : notANetwork(path, text);
    } else if (network.meant) {
      const message = `${literal(text)} is an address inside a network. The network is ${literal(network.meant)}.`;
      yield { path, message, fix: use(network.meant) };
    } else entries.push({ ...place, text, network });
  }

  if (check.within) {
    for (const entry of entries) {
      const [outer] = placesOf(answers, check.within, entry.rows);
      yield* outside(entry, outer?.value, single);
    }
  }
  if (check.apart) yield* overlaps(entries);
}

const use = (value: string) => ({ label: `Use ${literal(value)}`, value });

function notAnAddress(path: Path): Fault {
  const message = "Enter an address, such as `10.0.0.1` or `2001:db8::1`.";
  return { path, message };
}

function notANetwork(path: Path, text: string): Fault {
  const message =
    "Enter a network with its prefix length, such as `10.0.0.0/24` or `2001:db8::/64`.";
  const family = parseAddress(text)?.family;
  if (!family) return { path, message };
  return { path, message, fix: use(`${text}/${family === "IPv4" ? 32 : 128}`) };
}

function* outside(
  { path, text, network }: Entry,
  given: Slot,
  single: boolean,
): Iterable<Fault> {
  if (typeof given !== "string") return;
  const outer = parseNetwork(given);
  if (!outer) return;

  const [name, outerName] = [literal(text), literal(given)];
  if (outer.family !== network.family) {
    const message = `${name} is ${network.family}, so it cannot lie in ${outerName}, which is ${outer.family}.`;
    yield { path, message };
  } else if (!contains(outer, network)) {
    const message = `${name} does not lie within ${outerName}. Choose ${single ? "an address in" : "a part of"} that network.`;
    yield { path, message };
  } else if (single && isReserved(network, outer)) {
    const message = `The first and last addresses of ${outerName} are reserved. Choose one between them.`;
    yield { path, message };
  }
}

/** Two networks overlap only if one contains the other. The later row is told. */
function* overlaps(entries: Entry[]): Iterable<Fault> {
  const sorted = entries
    .map((entry, position) => ({ ...entry, position }))
    .sort((a, b) => compareNetworks(a.network, b.network));
  const earlier = new Map<number, string>();

  let around: typeof sorted = [];
  for (const entry of sorted) {
    around = around.filter(({ network }) => contains(network, entry.network));
    for (const other of around) {
      if (other.position < entry.position) {
        earlier.set(entry.position, other.text);
      } else earlier.set(other.position, entry.text);
    }
    // Without repeats, there is at most one for each prefix length.
    const last = around.at(-1);
    if (!last || !contains(entry.network, last.network)) around.push(entry);
  }

  for (const [position, { path, text }] of entries.entries()) {
    const other = earlier.get(position);
    if (other === undefined) continue;
    const message =
      other === text
        ? `${literal(text)} is listed twice. Change or remove one.`
        : `${literal(text)} overlaps ${literal(other)}. Change or remove one.`;
    yield { path, message };
  }
}
