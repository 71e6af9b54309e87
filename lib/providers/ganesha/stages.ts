import { isWithin } from "@/forms/file-storage/access/tree";
import { exportsIn, parseConfig, type Export } from "./syntax";

/**
 * The files to load in turn to get from one to another. A new export hides the
 * running ones inside it, so those are left out once and then come back.
 */
export function stagesBetween(from: string, to: string): string[] {
  const identity = ({ id, pseudo }: Export) => `${id} ${pseudo}`;
  const running = new Set(exportsIn(parseConfig(from)).map(identity));
  const wanted = exportsIn(parseConfig(to));

  const added = wanted.filter((other) => !running.has(identity(other)));
  const hidden = wanted.filter(
    (inner) =>
      running.has(identity(inner)) &&
      added.some(({ pseudo }) => isWithin(inner.pseudo, pseudo)),
  );
  if (hidden.length === 0) return [to];

  const without = hidden.reduceRight(
    (text, { block }) => text.slice(0, block.start) + text.slice(block.end),
    to,
  );
  return [without, to];
}
