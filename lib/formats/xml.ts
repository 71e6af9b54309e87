import { XMLParser, XMLValidator } from "fast-xml-parser";
import { MAX_DEPTH } from "@/lib/schema/json-text";
import { excerpt, FileError, positionsIn, type Warn } from "./file-error";
import { checkCount, checkWord } from "./tree";

export interface XmlElement {
  /** Without its namespace. */
  name: string;
  /** An element holds text or other elements, never both. */
  content: string | XmlElement[];
  offset?: number;
}

/** One member, named after the element, and perhaps its attributes. */
type ParsedNode = {
  [name: string]: ParsedNode[] | string | undefined;
  [metadata: symbol]: { startIndex?: number } | undefined;
};

// The library types this as the wrapper object `Symbol`.
const METADATA = XMLParser.getMetaDataSymbol() as symbol;
const [TEXT, CDATA, ATTRIBUTES] = ["#text", "#cdata", ":@"];

const ENTITIES = new Map([
  ["&amp;", "&"],
  ["&lt;", "<"],
  ["&gt;", ">"],
  ["&quot;", '"'],
  ["&apos;", "'"],
]);

/** Text stays text, and keeps its spaces unless `trims` says otherwise. */
export function readXml(
  text: string,
  warn: Warn,
  trims: (name: string) => boolean,
): XmlElement {
  function toElement(node: ParsedNode): XmlElement {
    const name = Object.keys(node).find((key) => key !== ATTRIBUTES) ?? "";
    const offset = node[METADATA]?.startIndex;
    for (const attribute of Object.keys(node[ATTRIBUTES] ?? {})) {
      warn(`The attribute ${excerpt(attribute)} was left out.`, offset);
    }

    const parts = partsOf(node, name);
    const children = parts.filter(isElement).map(toElement);
    const raw = parts.map(rawText).join("");
    if (children.length === 0) {
      const content = unescaped(trims(name) ? raw.trim() : raw, offset);
      return { name, content, offset };
    }
    if (raw.trim() === "") return { name, content: children, offset };
    const message = `${excerpt(name)} has the stray text ${excerpt(raw.trim())}. Put it in an element, or remove it.`;
    throw new FileError(message, offset);
  }

  const [root, second] = parse(text).filter(isElement).map(toElement);
  if (root && !second) return root;
  throw new FileError("XML needs exactly one root element.", second?.offset);
}

function parse(text: string): ParsedNode[] {
  let tags = 0;
  for (const match of text.matchAll(/<(!DOCTYPE|!ENTITY)?[^<]*/gi)) {
    checkCount(++tags, match.index);
    if (!match[0].startsWith("<!")) checkWord(match[0].length, match.index);
    if (!match[1]) continue;
    const message =
      "A DOCTYPE and its entities are not accepted. Remove it, and write the values out.";
    throw new FileError(message, match.index);
  }

  // Pasted text often has blank lines before its declaration.
  const start = text.length - text.trimStart().length;
  const result = XMLValidator.validate(text.slice(start));
  if (result !== true) {
    const { msg, line, col } = result.err;
    // It reports elements that are still open at the end as on line 1.
    const unclosed = msg.startsWith("Invalid '[");
    throw new FileError(
      unclosed
        ? "This is not valid XML: it ends before its elements are closed."
        : `This is not valid XML: ${msg.slice(0, 200)}`,
      unclosed
        ? text.trimEnd().length
        : start + positionsIn(text.slice(start)).offsetAt(line, col),
    );
  }

  try {
    return new XMLParser({
      preserveOrder: true,
      captureMetaData: true,
      removeNSPrefix: true,
      ignoreAttributes: ["schemaLocation"],
      attributeNamePrefix: "",
      ignoreDeclaration: true,
      ignorePiTags: true,
      parseTagValue: false,
      trimValues: false,
      processEntities: false,
      cdataPropName: CDATA,
      maxNestedTags: MAX_DEPTH,
    }).parse(text);
  } catch (error) {
    const cause = error instanceof Error ? error.message.slice(0, 200) : "";
    throw new FileError(`This XML cannot be read: ${cause}.`);
  }
}

const isElement = (node: ParsedNode) => !(TEXT in node || CDATA in node);

function partsOf(node: ParsedNode, name: string): ParsedNode[] {
  const parts = node[name];
  return Array.isArray(parts) ? parts : [];
}

/** CDATA is escaped, so that it survives trimming and unescaping as it is. */
function rawText(node: ParsedNode): string {
  const text = node[TEXT];
  if (typeof text === "string") return text;
  return escaped(partsOf(node, CDATA).map(rawText).join(""));
}

function unescaped(text: string, offset?: number): string {
  return text.replace(/&[^;&]*;?/g, (entity) => {
    const [, digits] = /^&#(\d+|x[\da-f]+);$/i.exec(entity) ?? [];
    const code = Number(`0${digits}`);
    if (code > 0 && code <= 0x10ffff) return String.fromCodePoint(code);

    const character = ENTITIES.get(entity);
    if (character) return character;
    const message = `XML has no entity ${excerpt(entity)}. Write the character itself, or \`&amp;\` for \`&\`.`;
    throw new FileError(message, offset);
  });
}

/** Spaces at either end are escaped too, because readers tend to trim them. */
function escaped(text: string): string {
  return text.replace(/[&<>\t\n\r]|^\s|\s$/g, (character) => {
    const named = [...ENTITIES].find(([, other]) => other === character);
    return named?.[0] ?? `&#${character.charCodeAt(0)};`;
  });
}

export function writeXml(root: XmlElement, namespace: string): string {
  const body = writeElement(root, "", ` xmlns="${namespace}"`);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${body}`;
}

const FORBIDDEN = /(?![\t\n\r\x7f-\x9f])[\p{Cc}\p{Cs}\ufffe\uffff]/u;

function writeElement(
  { name, content }: XmlElement,
  indent: string,
  attributes = "",
): string {
  if (!/^[a-z_][\w.-]*$/i.test(name)) {
    throw new FileError(`${excerpt(name)} cannot name an XML element.`);
  }
  const start = `${indent}<${name}${attributes}`;
  if (content.length === 0) return `${start}/>\n`;

  if (typeof content !== "string") {
    const children = content.map((child) => writeElement(child, `${indent}  `));
    return `${start}>\n${children.join("")}${indent}</${name}>\n`;
  }
  if (FORBIDDEN.test(content)) {
    const message = `XML cannot hold the control character in ${excerpt(content)}. Use JSON.`;
    throw new FileError(message);
  }
  return `${start}>${escaped(content)}</${name}>\n`;
}
