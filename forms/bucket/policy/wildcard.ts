/** Stands for any text in an example. Only a `*` matches it. */
const ANY_TEXT = "\uFFFF";
/** Stands for any one character in an example. */
const ANY_CHARACTER = "\uFFFE";

/** `*` is any text and `?` one character. It never backtracks past a `*`. */
export function matches(pattern: string, text: string): boolean {
  // Only `?` needs whole characters, and splitting into them is slow.
  const split = pattern.includes("?");
  const wanted = split ? [...pattern] : pattern;
  const given = split ? [...text] : text;
  let at = 0;
  let position = 0;
  let retry: { at: number; position: number } | undefined;

  while (position < given.length) {
    const symbol = wanted[at];
    const character = given[position];
    if (symbol === "*") {
      retry = { at: ++at, position };
    } else if (symbol === "?" ? character !== ANY_TEXT : symbol === character) {
      at++;
      position++;
    } else if (retry) {
      at = retry.at;
      position = ++retry.position;
    } else {
      return false;
    }
  }
  while (wanted[at] === "*") at++;
  return at === wanted.length;
}

/** Text that matches another pattern only if all that this one matches does. */
export function exampleOf(pattern: string): string {
  return pattern.replaceAll("*", ANY_TEXT).replaceAll("?", ANY_CHARACTER);
}
