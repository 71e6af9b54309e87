/** A TypeDialog form as a schema for its own output: flat, and keyed by name. */
import { excerpt } from "@/lib/formats/file-error";
import { objectFrom, type JsonObject } from "@/lib/patch/json";
import { placesIn, type Place, type Report, type Translation } from "../report";
import type { SourceFile } from "../source-file";
import { toCondition } from "./condition";
import { expand, type Element } from "./expand";
import { ENTRY_LISTS, tablesIn } from "./files";
import { answerSchema, rowsSchema } from "./input";
import { layOut, type Input } from "./layout";

const FORM_KEYS =
  /^(name|description|display_mode|fallback_locale|(locales|templates)_path)$/;

export function isTypeDialog(file: SourceFile): boolean {
  return (
    file.format === "toml" &&
    tablesIn(file).some(
      ({ table, path: [list] }) =>
        "prompt" in table ||
        (list === "elements" && "type" in table) ||
        (table.type === "group" && "includes" in table) ||
        table.type === "section_header",
    )
  );
}

export function fromTypeDialog(
  main: SourceFile,
  report: Report,
  { files }: { files: SourceFile[] },
): Translation {
  const places = new Map<JsonObject, Place>();

  function objectSchema(elements: Element[], outerNames?: Set<string>) {
    const inputs = byName(layOut(elements, !outerNames), report);
    const scope = { inputs, outerNames: outerNames ?? new Set<string>() };
    const names = new Set([...scope.outerNames, ...inputs.keys()]);
    const required: string[] = [];

    const properties = [...inputs].map(([name, input]) => {
      const tests = input.guards.map((g) => toCondition(g, scope, report));
      const conditions = tests.filter((test) => test !== undefined);
      const needed = input.required || input.min_items || input.min_selected;
      if (needed && conditions.length === tests.length) required.push(name);

      const answer = input.row
        ? rowsSchema(input, objectSchema(input.row, names), report)
        : answerSchema(input, report);
      const schema = objectFrom(
        Object.entries({
          title: input.prompt?.trim().replace(/:$/, "") || undefined,
          description:
            [...input.notes, input.help].join(" ").trim() || undefined,
          ...answer,
          "x-section": input.section,
          "x-when": conditions.length > 0 ? conditions : undefined,
          "x-when-false": conditions[0] && whenFalse(input, report),
          "x-path": input.nickel_path?.[0] && input.nickel_path,
        }),
      );
      places.set(schema, input.placeOf());
      return [name, schema] as const;
    });
    return {
      type: "object",
      required,
      properties: objectFrom(properties),
      // An object puts keys that are numbers first.
      "x-order": [...inputs.keys()],
    };
  }

  for (const [key, value] of Object.entries(main.value)) {
    if (FORM_KEYS.test(key)) continue;
    if (ENTRY_LISTS.includes(key) && Array.isArray(value)) continue;
    const message = `${excerpt(key)} is not known, and is ignored.`;
    report.warn(main.placeOf([key]), message);
  }
  const { elements, uses } = expand(main, files, report);
  const answers = objectSchema(elements);
  if (answers["x-order"].length === 0 && !report.failed) {
    const message =
      "This form asks nothing. Add an input under `[[elements]]`.";
    report.error(main.placeOf([]), message);
  }

  const { name, description } = main.value;
  const texts = Object.entries({ title: name, description }).filter(
    ([, text]) => typeof text === "string",
  );
  const schema = { ...objectFrom(texts), ...answers };

  const placeOf = placesIn(schema, places, main.placeOf([]));
  return { schema, format: "json", uses, placeOf };
}

function byName(inputs: Input[], report: Report): Map<string, Input> {
  const named = new Map<string, Input>();
  for (const input of inputs) {
    const { name, placeOf } = input;
    const first = name === undefined ? undefined : named.get(name);
    if (name === undefined) {
      report.error(placeOf(), "Give this input a `name`.");
    } else if (first) {
      const { file, line } = first.placeOf("name");
      const message =
        first.placeOf === placeOf
          ? `${excerpt(name)} is asked twice, as this file is included twice.`
          : `${excerpt(name)} is already the name of the input at line ${line} of ${excerpt(file)}. Rename one.`;
      report.error(placeOf("name"), message);
    } else named.set(name, input);
  }
  return named;
}

function whenFalse({ when_false, placeOf }: Input, report: Report) {
  if (when_false === undefined || when_false === "default") return when_false;
  const message = "Only `default` is known, so a hidden answer is left out.";
  return report.warn(placeOf("when_false"), message);
}
