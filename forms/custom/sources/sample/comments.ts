const MAX_LINES = 6;

/** A setting that was commented out, whose value may be a secret. */
const SETTING = /^(- |["']?[\w.-]+["']?\s*(=|:(\s|$))|\[)/;
const ABOUT_SECRETS = /passw|secret|token|key\b|credential|:\/\/\S*@/i;

/** The prose in the comment right above a line. */
export function commentAbove(lines: string[], line: number): string {
  const comment: string[] = [];
  for (let index = line - 2; comment.length < MAX_LINES; index--) {
    const [, text] = /^\s*(?:#+|\/\/)(.*)/.exec(lines[index] ?? "") ?? [];
    if (text === undefined) break;
    // Helm's documentation tools mark a description in these ways.
    comment.unshift(text.trim().replace(/^(--|@param \S+) /, ""));
  }
  if (comment.some((text) => ABOUT_SECRETS.test(text))) return "";
  return comment
    .filter((text) => /\p{L}/u.test(text) && !SETTING.test(text))
    .join(" ");
}
