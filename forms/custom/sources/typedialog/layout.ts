/** Turns what a form only displays into its inputs' sections and help. */
import { literal } from "@/lib/schema/describe";
import type { Element } from "./expand";

export type Input = Element & { section?: string; notes: string[] };

export function layOut(elements: Element[], hasTabs: boolean): Input[] {
  const inputs: Input[] = [];
  let section: string | undefined;
  let waiting: Element[] = [];

  function attach(input: Input | undefined) {
    if (!input) return;
    input.notes.push(...waiting.map((display) => noteOn(input, display)));
    waiting = [];
  }

  for (const element of elements) {
    const { type, title, guards } = element;
    // A header that comes and goes would leave an empty tab behind.
    if (type === "section_header" && hasTabs && guards.length === 0) {
      attach(inputs.at(-1));
      section = title?.trim() || section;
    } else if (type === "section_header" || type === "section") {
      if (textOf(element)) waiting.push(element);
    } else {
      inputs.push({ ...element, section, notes: [] });
      attach(inputs.at(-1));
    }
  }
  attach(inputs.at(-1));
  return inputs;
}

function textOf({ title = "", content = "" }: Element): string {
  const heading = title.trim().replace(/[\p{L}\d)]$/u, "$&.");
  return `${heading} ${content.trim()}`.trim();
}

/** Help shows whenever its input does, so it states any condition of its own. */
function noteOn(input: Input, display: Element): string {
  const conditions = display.guards
    .filter((guard) => !input.guards.some(({ when }) => when === guard.when))
    .map(({ when = "" }) => literal(when));
  const lead = conditions[0] ? `If ${conditions.join(" and ")}: ` : "";
  return lead + textOf(display);
}
