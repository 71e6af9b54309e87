/** An exports file has a section for each resource. The rest is not Formwork's. */
import { literal } from "@/lib/schema/describe";
import { ProviderError } from "../provider-error";

const MARKER = /^# formwork (begin|end) (\S+)[ \t\r]*(?:\n|$)/gm;
const COUNTER = /^# formwork next-export-id (\d+)/m;

/** Where each resource's section is, markers included. */
export function findSections(file: string) {
  const sections = new Map<string, { start: number; end: number }>();
  let open: { id: string; start: number } | undefined;

  for (const { 0: line, 1: edge, 2: id = "", index } of file.matchAll(MARKER)) {
    if (edge === "begin" && !open && !sections.has(id)) {
      open = { id, start: index };
    } else if (edge === "end" && open?.id === id) {
      sections.set(id, { start: open.start, end: index + line.length });
      open = undefined;
    } else {
      throw unpaired(open?.id ?? id);
    }
  }
  if (open) throw unpaired(open.id);
  return sections;
}

function unpaired(id: string) {
  return new ProviderError(
    "refused",
    `The exports file needs one line ${literal(`# formwork begin ${id}`)} and, after it, one line ${literal(`# formwork end ${id}`)}. Restore them.`,
  );
}

export function sectionOf(file: string, id: string): string | undefined {
  const place = findSections(file).get(id);
  return place && file.slice(place.start, place.end);
}

/** The file with a section's content replaced, added or (if absent) removed. */
export function withSection(file: string, id: string, content?: string) {
  const section =
    content === undefined
      ? ""
      : `# formwork begin ${id}\n${content}# formwork end ${id}\n`;
  const place = findSections(file).get(id);
  return place
    ? file.slice(0, place.start) + section + file.slice(place.end)
    : append(file, section);
}

/** No export ID from this one on has ever been given out. */
export function counterOf(file: string): number {
  return Number(COUNTER.exec(file)?.[1] ?? 0);
}

export function withCounter(file: string, nextId: number): string {
  const line = `# formwork next-export-id ${nextId}`;
  return COUNTER.test(file)
    ? file.replace(COUNTER, line)
    : append(file, `${line}\n`);
}

function append(file: string, lines: string): string {
  const joins = file === "" || lines === "" || file.endsWith("\n");
  return joins ? file + lines : `${file}\n${lines}`;
}
