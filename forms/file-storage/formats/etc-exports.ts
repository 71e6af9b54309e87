import { excerpt, FileError, type Warn } from "@/lib/formats/file-error";
import type { Source } from "@/lib/formats/import-file";
import { checkCount, checkWord } from "@/lib/formats/tree";
import { EVERYONE } from "../target";
import { toTarget } from "./clients";
import { permissionOf } from "./export-options";
import type { Client, ShareLine } from "./to-shares";

interface Word {
  text: string;
  offset: number;
}

/** A comment, a continuation, a line's end, a word, or else a stray sign. */
const TOKEN =
  /#.*|\\[ \t]*(?:\n|$)|(\n)|((?:"[^"\n]*"|\([^()\n]*\)|[^\s"()\\]+|\\(?![ \t]*(?:\n|$))){1,1000})|(\S)/g;

/** Reads the syntax of exports(5) on Linux. */
export function readExports({ text, warn }: Source): ShareLine[] {
  return splitLines(text).flatMap(([path, ...words]) =>
    path ? readLine(path, words, warn) : [],
  );
}

function splitLines(text: string): Word[][] {
  const lines: Word[][] = [[]];
  let tokens = 0;
  for (const match of text.matchAll(TOKEN)) {
    const [, end, word, stray] = match;
    checkCount(++tokens, match.index);
    checkWord(word?.length ?? 0, match.index);
    if (stray) {
      const message = `This ${excerpt(stray)} has no partner on its line.`;
      throw new FileError(message, match.index);
    }
    if (end) lines.push([]);
    if (word) lines.at(-1)?.push({ text: word, offset: match.index });
  }
  return lines;
}

function readLine(first: Word, words: Word[], warn: Warn): ShareLine {
  const { offset } = first;
  const path = unquoted(first.text);
  if (!path.startsWith("/") || /^[^"]*\(/.test(first.text)) {
    const message = `Expected an absolute path and then a space, but found ${excerpt(first.text)}. To go on from the line above, end that with \`\\\`.`;
    throw new FileError(message, offset);
  }

  const clients: Client[] = [];
  let defaults: string[] = [];
  let bare: string | undefined;

  function admit(name: string, options: string[], offset: number) {
    if (name === "") {
      const message = `No client is named for ${excerpt(path)}, which NFS takes to mean every client. It was imported as \`*\`.`;
      warn(message, offset);
    }
    const target = toTarget(name || EVERYONE);
    const permission = permissionOf(target, [...defaults, ...options], (text) =>
      warn(text, offset),
    );
    clients.push({ target, permission, offset });
  }

  for (const word of words) {
    if (word.text.startsWith("-")) {
      refuseBsd(word);
      defaults = [...defaults, ...splitOptions(word.text.slice(1))].slice(-100);
      bare = undefined;
      continue;
    }
    const { name, options } = readClient(word);
    if (name === "" && bare !== undefined) {
      const message = `The space in ${excerpt(`${bare} ${word.text}`)} makes NFS give these options to every client, and the defaults to ${excerpt(bare)}. The entry for every client was left out. Remove the space, or write ${excerpt(`*${word.text}`)} if you mean it.`;
      warn(message, word.offset);
    } else admit(name, splitOptions(options ?? ""), word.offset);
    bare = options === undefined ? name : undefined;
  }
  if (clients.length === 0) admit("", [], offset);
  return { path, clients, offset };
}

function readClient({ text, offset }: Word) {
  const [, name, options] = /^([^()]*)(?:\(([^()]*)\))?$/.exec(text) ?? [];
  if (name !== undefined) return { name: unquoted(name), options };
  const message = `Write ${excerpt(text)} as \`client(options)\`, with a space before the next client.`;
  throw new FileError(message, offset);
}

/** Read as Linux, `-network=…` would name no client and so admit them all. */
function refuseBsd({ text, offset }: Word): void {
  if (!/[-,](network|mask|maproot|mapall|alldirs)\b/.test(text)) return;
  const message = `${excerpt(text)} is from the exports file of BSD or macOS. Write each client as \`10.0.0.0/24(rw)\`, as on Linux.`;
  throw new FileError(message, offset);
}

function splitOptions(text: string): string[] {
  return text.split(/[\s,]+/).filter(Boolean);
}

/** A run of octal escapes is the bytes of UTF-8 text. */
function unquoted(word: string): string {
  return word
    .replaceAll('"', "")
    .replace(/(\\[0-3][0-7]{2}){1,1000}/g, (run) => {
      const bytes = run.split("\\").slice(1);
      return new TextDecoder().decode(
        Uint8Array.from(bytes, (octal) => parseInt(octal, 8)),
      );
    });
}
