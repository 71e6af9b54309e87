import { literal } from "@/lib/schema/describe";
import { listed } from "@/lib/schema/messages";

/** Literal values in a sentence, cut short after the first few. */
export function literals(values: string[], most = 3): string {
  const shown = values.length > most + 1 ? values.slice(0, most) : values;
  const more = values.length - shown.length;
  return listed([...shown.map(literal), ...(more ? [`${more} more`] : [])]);
}

export function capitalized(sentence: string): string {
  return sentence.charAt(0).toUpperCase() + sentence.slice(1);
}
