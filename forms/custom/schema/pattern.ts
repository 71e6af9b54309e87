import { RE2JS } from "re2js";

/** A user's regular expression. It runs in linear time, whatever it is. */
export interface Pattern {
  source: string;
  test(text: string): boolean;
}

/** Gives nothing for one that needs backtracking, or that is malformed. */
export function compilePattern(source: string): Pattern | undefined {
  try {
    const { lookaheads, rest } = splitLookaheads(tokensOf(source));
    const parts = [...lookaheads, { tokens: rest, wanted: true }].map(
      ({ tokens, wanted }) => ({ wanted, program: compile(tokens) }),
    );
    return {
      source,
      test: (text) =>
        parts.every(({ program, wanted }) => program.test(text) === wanted),
    };
  } catch {
    return undefined;
  }
}

/** An escape, a whole character class, or a character. */
const tokensOf = (source: string): string[] =>
  source.match(/\\.|\[(?:\\.|[^\]\\])*\]?|./gsu) ?? [];

/** `^(?!a)b` is two tests of the same text, which RE2 can run one by one. */
function splitLookaheads(tokens: string[]) {
  const lookaheads: { tokens: string[]; wanted: boolean }[] = [];
  let rest = tokens;
  while (/^\^\(\?[=!]$/.test(rest.slice(0, 4).join(""))) {
    const depths = depthsOf(rest);
    const end = depths.indexOf(0, 1);
    const branches = rest.some((token, i) => token === "|" && depths[i] === 0);
    if (end < 0 || branches || /[*+?{]/.test(rest[end + 1]?.[0] ?? "")) break;
    lookaheads.push({
      tokens: ["^(?:", ...rest.slice(4, end), ")"],
      wanted: rest[3] === "=",
    });
    rest = ["^", ...rest.slice(end + 1)];
  }
  return { lookaheads, rest };
}

/** How many groups are open after each token. */
function depthsOf(tokens: string[]): number[] {
  let depth = 0;
  return tokens.map((token) => {
    if (token === "(") depth++;
    if (token === ")") depth--;
    return depth;
  });
}

const SPACE = String.raw`\t-\r\x{FEFF}\p{Z}`;
const NOT_SPACE = String.raw`\x00-\x08\x0E-\x1F!-\x9F\xA1-\x{167F}\x{1681}-\x{1FFF}\x{200B}-\x{2027}\x{202A}-\x{202E}\x{2030}-\x{205E}\x{2060}-\x{2FFF}\x{3001}-\x{FEFE}\x{FF00}-\x{10FFFF}`;
const CLASSES: Record<string, string> = { "\\s": SPACE, "\\S": NOT_SPACE };

/** JSON Schema means JavaScript's `.` and `\s`, which differ from RE2's. */
function asInJavaScript(token: string): string {
  if (token === ".") return String.raw`[^\n\r\x{2028}\x{2029}]`;
  const spelled = token.replace(/\\./gs, (escape) => CLASSES[escape] ?? escape);
  return spelled === token || token.startsWith("[") ? spelled : `[${spelled}]`;
}

function compile(tokens: string[]): RE2JS {
  const source = RE2JS.translateRegExp(tokens.map(asInJavaScript).join(""));
  const looksBehind = /\(\?<[=!]/.test(source);
  return RE2JS.compile(source, looksBehind ? RE2JS.LOOKBEHINDS : 0);
}
