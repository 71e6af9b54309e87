import { unusedName } from "@/forms/file-storage/names";
import {
  directoryOf,
  isInside,
  MAX_SHARES,
  shares as sharesField,
} from "@/forms/file-storage/shares";
import { groupBy } from "@/lib/patch/group-by";
import type { Slot } from "@/lib/patch/json";
import { same, VALUE } from "@/lib/patch/shape";
import { literal } from "@/lib/schema/describe";
import type { Step } from "@/lib/providers/provider";
import { ProviderError } from "@/lib/providers/provider-error";
import { sharesSchema, type Share } from "./service";

const LIST = sharesField.shape;
const ROW = LIST.type === "list" ? LIST.row : VALUE;

/** The files belong to the path, so that is what identifies a share. */
export function planShares(from: Slot, to: Slot) {
  const live = sharesSchema.parse(from);
  const wanted = sharesSchema.parse(to);
  const [before, after] = [byPath(live), byPath(wanted)];
  const ambiguous = sharedPaths(live, wanted);

  const removed = live.filter(({ path }) => !after.has(path));
  const added = wanted.filter(({ path }) => !before.has(path));
  refuseOverlap(live, removed, added);

  // A name is unique, so a share that has one which another needs steps aside.
  const claimed = new Map(wanted.map(({ name, path }) => [name, path]));
  const names = [...live, ...wanted];
  const asides: Step[] = [];
  const current = live.map((share) => {
    if ((claimed.get(share.name) ?? share.path) === share.path) return share;
    const parked = { ...share, name: unusedName(`${share.name}-old`, names) };
    names.push(parked);
    const title = `Rename the share ${literal(share.name)} to ${literal(parked.name)} for now, to free its name`;
    asides.push({ ...stepOn(title, share, parked), preparatory: true });
    return parked;
  });

  const edits = current.flatMap((share) => {
    const edited = after.get(share.path);
    if (!edited || ambiguous.has(share.path) || same(ROW, share, edited)) {
      return [];
    }
    return stepOn(describeEdit(share, edited), share, edited);
  });

  // Undoing these would delete a directory that holds another share's files.
  const isNested = (share: Share) =>
    live.some(
      ({ path }) => isInside(path, share.path) || isInside(share.path, path),
    );
  const creation = (share: Share) =>
    stepOn(`Create the share ${nameAndPath(share)}`, undefined, share);
  const outermostFirst = added.toSorted(byDepth);

  return {
    reversible: [
      ...asides,
      ...edits,
      ...outermostFirst.filter((share) => !isNested(share)).map(creation),
    ],
    lasting: outermostFirst.filter(isNested).map(creation).map(irreversible),
    deletions: current
      .filter(({ path }) => !after.has(path))
      .sort((a, b) => byDepth(b, a))
      .map((share) => {
        const title = `Delete the share ${nameAndPath(share)}, with its files`;
        return irreversible(stepOn(title, share, undefined));
      }),
  };
}

function stepOn(title: string, from?: Share, to?: Share): Step {
  const row = { key: "path", value: (from ?? to)?.path ?? "" };
  return { title, part: "shares", row, from, to };
}

const irreversible = (step: Step): Step => ({ ...step, irreversible: true });

const byPath = (shares: Share[]) =>
  new Map(shares.map((share) => [share.path, share]));

const byDepth = (a: Share, b: Share) =>
  directoryOf(a.path).length - directoryOf(b.path).length;

const nameAndPath = ({ name, path }: Share) =>
  `${literal(name)} at ${literal(path)}`;

function describeEdit(from: Share, to: Share): string {
  if (from.name === to.name) {
    return `Change who may use the share ${literal(to.name)}`;
  }
  const title = `Rename the share ${literal(from.name)} to ${literal(to.name)}`;
  return same(ROW, { ...from, name: to.name }, to)
    ? title
    : `${title}, and change who may use it`;
}

/** Paths that several shares were given elsewhere. They can only be left alone. */
function sharedPaths(live: Share[], wanted: Share[]): Set<string> {
  const paths = new Set<string>();
  for (const [path, twins] of groupBy(live, (share) => share.path)) {
    if (twins.length === 1) continue;
    const others = wanted.filter((share) => share.path === path);
    if (!same(LIST, twins, others)) {
      const message = `Several shares have the path ${literal(path)}, and deleting one would delete the files of all. Change these shares in UpCloud's control panel.`;
      throw new ProviderError("refused", message);
    }
    paths.add(path);
  }
  return paths;
}

/** Deletions come last, so until then the old and the new stand side by side. */
function refuseOverlap(live: Share[], removed: Share[], added: Share[]) {
  const doomed = new Map(removed.map((old) => [directoryOf(old.path), old]));
  for (const share of added) {
    const old = doomed.get(directoryOf(share.path));
    if (!old) continue;
    const message = `${literal(share.path)} is the directory of the share ${nameAndPath(old)}, which this change deletes. To keep the files, write the path as ${literal(old.path)}. To start empty, delete that share in a change of its own first.`;
    throw new ProviderError("refused", message);
  }

  if (added.length > 0 && live.length + added.length > MAX_SHARES) {
    const message = `Shares are deleted last, so the service would briefly have more than the ${MAX_SHARES} that UpCloud allows. Delete shares in a change of their own first.`;
    throw new ProviderError("refused", message);
  }
}
