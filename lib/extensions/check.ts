/** From an extension's files to what it means, or to what is wrong with it. */
import { formFor } from "@/forms";
import { checkSchema } from "@/forms/custom/check-schema";
import type { FormDefinition } from "@/forms/custom/definition";
import { readFormSource } from "@/forms/custom/sources";
import type { SourceProblem } from "@/forms/custom/sources/source";
import type { FindComponent } from "@/lib/blueprints/link";
import { readBlueprint, readComponent } from "@/lib/blueprints/read";
import type { Blueprint, Component } from "@/lib/blueprints/schema";
import { excerpt } from "@/lib/formats/file-error";
import { RenderError } from "@/lib/render/render-error";
import { compileTera } from "@/lib/render/tera";
import { isError } from "@/lib/schema/issue";
import {
  FILE_NAMES,
  nameFault,
  type Content,
  type Extension,
  type ExtensionName,
} from "./extension";

const MAX_YAML_LENGTH = 200_000;

export interface Meaning {
  title: string;
  description: string;
  /** What to keep and to show: of a sample, that is only its schema. */
  content: Content;
  /** The others that it names, whether or not they exist. */
  needs: ExtensionName[];
  blueprint?: Blueprint;
  component?: Component;
  form?: FormDefinition;
}

export interface Checked {
  /** Absent if any problem is an error. */
  meaning?: Meaning;
  problems: SourceProblem[];
}

export function broken(file: string, message: string, line?: number): Checked {
  return { problems: [{ file, line, message, severity: "error" }] };
}

export function checkExtension(
  extension: Extension,
  findComponent: FindComponent,
): Checked {
  const { type, name, files } = extension;
  const [[file, text] = ["", undefined], second] = Object.entries(files);
  const fault = nameFault(extension);
  if (fault) return broken(file, `Its name is not allowed. ${fault}`);
  if (type === "form") return checkForm(extension, file);

  if (text === undefined || second) {
    return broken(file, `A ${type} is exactly one file.`);
  }
  return type === "template"
    ? checkTemplate(extension, file, text)
    : checkYaml({ type, name }, file, text, findComponent);
}

function checkForm({ name, files, options }: Extension, file: string): Checked {
  if (formFor(name)) {
    return broken(file, `"${name}" is a built-in kind. Choose another name.`);
  }
  const given = { ...options, files, kind: name };
  const { definition: form, source, problems } = readFormSource(given);
  if (!form || !source) return { problems };

  const { title, description } = form;
  const content = toContent(source);
  return {
    meaning: { title, description, content, needs: [], form },
    problems,
  };
}

/** Leaves out options that are not set, so that equal contents compare equal. */
export function toContent({
  files,
  ...options
}: Pick<Content, "files"> & Content["options"]): Content {
  const set = Object.entries(options).filter(([, value]) => !!value);
  return { files, ...(set.length > 0 && { options: Object.fromEntries(set) }) };
}

function checkTemplate(
  { name, options }: Extension,
  file: string,
  text: string,
): Checked {
  try {
    compileTera(text);
  } catch (error) {
    if (!(error instanceof RenderError)) throw error;
    return broken(file, error.reason, error.line);
  }
  const { description = "" } = options ?? {};
  const files = { [FILE_NAMES.template]: text };
  const content = toContent({ files, description });
  return {
    meaning: { title: name, description, content, needs: [] },
    problems: [],
  };
}

function checkYaml(
  { type, name }: { type: "blueprint" | "component"; name: string },
  file: string,
  text: string,
  findComponent: FindComponent,
): Checked {
  if (text.length > MAX_YAML_LENGTH) {
    const limit = MAX_YAML_LENGTH.toLocaleString("en");
    return broken(file, `A ${type} may have ${limit} characters.`);
  }
  const shared = new Set<string>();
  const { value, problems } =
    type === "component"
      ? readComponent(text)
      : readBlueprint(
          text,
          (wanted) => {
            shared.add(wanted);
            return findComponent(wanted);
          },
          (schema) => checkSchema(schema).filter(isError),
        );
  if (!value) {
    const severity = "error";
    return { problems: problems.map((at) => ({ file, severity, ...at })) };
  }
  if (value.name !== name) {
    const message = `This ${type} is kept as ${excerpt(name)}, but its \`name\` is ${excerpt(value.name)}. Make them the same.`;
    const line = text.split("\n").findIndex((row) => /^name:/.test(row)) + 1;
    return broken(file, message, line || 1);
  }

  const isBlueprint = "components" in value;
  const components = isBlueprint ? [...shared] : Object.keys(value.requires);
  const kinds = (isBlueprint ? value.components : [value]).flatMap(
    ({ resources }) => resources.map(({ kind }) => kind),
  );
  const meaning: Meaning = {
    title: value.title,
    description: value.description,
    content: { files: { [FILE_NAMES[type]]: text } },
    needs: [
      ...components.map((name) => ({ type: "component" as const, name })),
      ...[...new Set(kinds)].map((name) => ({ type: "form" as const, name })),
    ],
    ...(isBlueprint ? { blueprint: value } : { component: value }),
  };
  return { meaning, problems: [] };
}

/** Checks several that go together. Their own components come before others. */
export function checkTogether<T extends Extension>(
  extensions: T[],
  findComponent: FindComponent,
): (Checked & { extension: T })[] {
  const components = new Map(
    extensions
      .filter(({ type }) => type === "component")
      .map((own) => [own.name, checkExtension(own, findComponent)]),
  );
  const find: FindComponent = (name) =>
    components.get(name)?.meaning?.component ?? findComponent(name);
  return extensions.map((extension) => ({
    extension,
    ...((extension.type === "component" && components.get(extension.name)) ||
      checkExtension(extension, find)),
  }));
}
