import { XMLParser } from "fast-xml-parser";
import * as z from "zod";
import { S3Error } from "./s3-error";

/** The lists that the SDK names in the plural, and the element each repeats. */
const ELEMENTS = new Map([
  ["AllowedHeaders", "AllowedHeader"],
  ["AllowedMethods", "AllowedMethod"],
  ["AllowedOrigins", "AllowedOrigin"],
  ["ExposeHeaders", "ExposeHeader"],
  ["NoncurrentVersionTransitions", "NoncurrentVersionTransition"],
  ["Tags", "Tag"],
  ["Transitions", "Transition"],
]);

const parser = new XMLParser({
  ignoreDeclaration: true,
  parseTagValue: false,
  trimValues: false,
  htmlEntities: true,
});

export const integer = z
  .string()
  .regex(/^-?\d+$/)
  .transform(Number);

export function repeated<Item extends z.ZodType>(item: Item) {
  return z.preprocess((value) => [value ?? []].flat(), z.array(item));
}

/** An element with these children and no others, under the SDK's names. */
export function element<Shape extends z.ZodRawShape>(shape: Shape) {
  const nameOf = (child: string) =>
    Object.keys(shape).find((name) => ELEMENTS.get(name) === child) ?? child;

  return z.preprocess((value) => {
    if (typeof value === "string") return value.trim() === "" ? {} : value;
    if (!value || Array.isArray(value)) return value;
    const children = Object.entries(value)
      .filter(([name, text]) => name !== "#text" || text.trim() !== "")
      .map(([name, child]) => [nameOf(name), child]);
    return Object.fromEntries(children);
  }, z.strictObject(shape));
}

export function parseXml<Content>(
  body: string,
  root: string,
  schema: z.ZodType<Content>,
): Content {
  try {
    return schema.parse(parser.parse(body, true)[root]);
  } catch {
    const message = "The XML is not well-formed or does not fit the schema.";
    throw new S3Error(400, "MalformedXML", message);
  }
}

export function toXml(root: string, content: object): string {
  const namespace =
    root === "Error" ? "" : ' xmlns="http://s3.amazonaws.com/doc/2006-03-01/"';
  return `<?xml version="1.0" encoding="UTF-8"?>\n<${root}${namespace}>${inner(content)}</${root}>`;
}

function inner(content: unknown): string {
  if (typeof content !== "object" || content === null) {
    return String(content).replace(
      /[&<>\r\n]/g,
      (character) => `&#${character.charCodeAt(0)};`,
    );
  }
  return Object.entries(content)
    .flatMap(([key, value]) => {
      const name = ELEMENTS.get(key) ?? key;
      return [value ?? []]
        .flat()
        .map((child) => `<${name}>${inner(child)}</${name}>`);
    })
    .join("");
}
