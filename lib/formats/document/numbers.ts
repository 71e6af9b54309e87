import { groupBy } from "@/lib/patch/group-by";
import { excerpt, FileError } from "../file-error";
import { hasLostDigits, isRounded } from "../large-integers";
import type { Model } from "./model";
import { nodesWhere, type Node } from "./node";
import { textOf } from "./text";

const RADIXES = new Map([
  ["0x", 16],
  ["0o", 8],
  ["0b", 2],
]);

const INTEGER = /^[-+]?(0x\w+|[\d_]+)$/;

/** Spells numbers the way that their models in a file are spelled. */
export function numberWriter(text: string, root: Node) {
  let rounded: Map<unknown, Node[]> | undefined;

  /** An integer beyond 2^53 that is copied or moved gets its digits back. */
  function exactly(value: number): string | undefined {
    rounded ??= groupBy(
      [...nodesWhere(root, (node) => isRounded(node.value))],
      (node) => node.value,
    );
    const spellings = (rounded.get(value) ?? [])
      .map((node) => textOf(text, node))
      .filter((spelling) => INTEGER.test(spelling));
    const [first, second] = new Set(spellings);
    if (first === undefined || second === undefined) return first;
    throw new FileError(
      `${excerpt(first)} and ${excerpt(second)} are too large to tell apart, so a copy of one could be wrong. Make this change in the file itself.`,
    );
  }

  return (value: number, model?: Model<Node>): string => {
    const old = model && model.kin !== "neighbour" ? model.node : undefined;
    const like = old && !old.entries ? textOf(text, old) : "";
    if (model?.kin === "self" && old?.value === value) return like;

    const isNumber =
      typeof old?.value === "number" || /^[-+]?\.?(inf|nan)$/i.test(like);
    const exact = isRounded(value) ? exactly(value) : undefined;
    if (exact) return exact;

    const isFloat = isNumber && !INTEGER.test(like);
    if (text && hasLostDigits(value) && !isFloat && !rounded?.has(value)) {
      throw new FileError(
        `An integer near ${excerpt(String(value))} has too many digits for Formwork to write exactly. Change it in the file itself, or upload a file that has it.`,
      );
    }
    return spellLike(value, isNumber ? like : "");
  };
}

function spellLike(value: number, like: string): string {
  const prefix = like.slice(0, 2);
  const radix = RADIXES.get(prefix);
  if (radix) {
    const fits = Number.isSafeInteger(value) && value >= 0;
    return fits
      ? prefix + digitsLike(value.toString(radix), like.slice(2))
      : spellLike(value, "");
  }

  // Past this, TOML has no integers.
  const huge = Math.abs(value) >= 2 ** 63;
  const sign = like.startsWith("+") && value >= 0 ? "+" : "";
  const [plain, exponential] = [String(value), value.toExponential()];
  const short = /\de/i.test(like) && exponential.length <= plain.length + 2;
  if (huge || short || plain.includes("e")) {
    const signed = like.includes("e+") || !short;
    return sign + (signed ? exponential : exponential.replace("e+", "e"));
  }

  const [whole = "", fraction = ""] = plain.split(".");
  const grouped = /^[^.]*_/.test(like) ? groups(whole, 3) : whole;
  const isFloat = /[.ein]/i.test(like);
  const places = /\.(\d*0)$/.exec(like)?.[1]?.length ?? (isFloat ? 1 : 0);
  const decimals = fraction.padEnd(places, "0");
  return sign + grouped + (decimals && `.${decimals}`);
}

function digitsLike(digits: string, like: string): string {
  const width = like.startsWith("0") ? like.replaceAll("_", "").length : 0;
  const cased = /[A-F]/.test(like) ? digits.toUpperCase() : digits;
  const padded = cased.padStart(Math.min(width, 64), "0");
  const last = like.lastIndexOf("_");
  return last < 0 ? padded : groups(padded, like.length - last - 1);
}

function groups(digits: string, size: number): string {
  return digits.replace(new RegExp(`\\B(?=(\\w{${size}})+$)`, "g"), "_");
}
