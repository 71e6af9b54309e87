import { isObject, type Slot } from "@/lib/patch/json";

/** `apiKey`, `API_KEY` and `api-key` all give "api key". */
export function wordsOf(key: string): string {
  return key
    .replace(/([a-z\d])([A-Z])/g, "$1 $2")
    .replace(/[^a-z\d]+/gi, " ")
    .trim()
    .toLowerCase();
}

const SECRET_NAME =
  /(passw(or)?d|passphrase|secret|token|credentials?|\bpass|\bpwd|(api|private|access|secret|signing|encryption|master|licen[cs]e) ?key)$/;

/** These name a secret that is kept elsewhere. */
const POINTER_NAME = /\b(existing|pull|tls) secret$/;

const SECRET_TEXT =
  /:\/\/[^\s/:@]*:[^\s/@]+@|-----BEGIN [A-Z ]*PRIVATE KEY|^(gh[pousr]_|github_pat_|glpat-|xox[abp]-|sk_live_|eyJ)[\w.-]{16}/;

export function namesSecret(key: string): boolean {
  const words = wordsOf(key);
  return SECRET_NAME.test(words) && !POINTER_NAME.test(words);
}

/** Whether a member of a sample's object is likely to be a secret. */
export function isLikelySecret(key: string, value: Slot, parent: Slot) {
  if (typeof value === "string" && SECRET_TEXT.test(value)) return true;
  // As in a list of environment variables.
  const name = key === "value" && isObject(parent) ? parent.name : key;
  return typeof name === "string" && namesSecret(name);
}
