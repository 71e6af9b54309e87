import { excerpt, FileError } from "@/lib/formats/file-error";

/** Writes a string with the quotes of `like`, if those can hold it. */
export function writeString(value: string, like: string): string {
  if (/\p{Cs}/u.test(value)) {
    throw new FileError(
      `${excerpt(value)} has half of a character in it, which TOML cannot hold. Type it again.`,
    );
  }

  const isLiteral = like.startsWith("'") && !/[^\P{Cc}\t\n]/u.test(value);
  if (!/^("""|''')/.test(like)) {
    return isLiteral && !/['\n]/.test(value) ? `'${value}'` : basic(value);
  }

  // A line break right after the quotes is not part of the string.
  const opening = /^...\r?\n/.test(like) || value.startsWith("\n") ? "\n" : "";
  if (isLiteral && !/'''|'$/.test(value)) return `'''${opening}${value}'''`;
  const escaped = value.replace(/\\|[^\P{Cc}\t\n]|"(?=""|$)/gu, (sign) =>
    basic(sign).slice(1, -1),
  );
  return `"""${opening}${escaped}"""`;
}

function basic(value: string): string {
  return JSON.stringify(value).replaceAll("\x7f", "\\u007F");
}

/** `like` is a key beside it. Quotes that it needs are no sign of a habit. */
export function writeKey(key: string, like = ""): string {
  const isBare = (name: string) => /^[\w-]+$/.test(name);
  const quotedByChoice = /^["']/.test(like) && isBare(like.slice(1, -1));
  return isBare(key) && !quotedByChoice
    ? key
    : writeString(key, like.slice(0, 1));
}
