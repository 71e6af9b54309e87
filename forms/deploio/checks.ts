import { member, type JsonObject, type Slot } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import type { Finding } from "@/lib/schema/field";
import { isSecretReference } from "@/lib/schema/secrets";
import { textAt } from "@/forms/loose-spec";
import { parseRemote } from "./git-url";
import { isSensitive } from "./variables";

const SECRET_NAME =
  /(^|_)(PASSWORD|PASSWD|SECRET|TOKEN|(API|PRIVATE)_KEY)(_KEY|_KEY_BASE)?$/i;
const SECRET_VALUE = /:\/\/[^\s/:@]*:[^\s/@]+@|PRIVATE KEY-----/;

export function checks(spec: JsonObject): Finding[] {
  return [
    ...exposedSecrets(member(spec.config, "env"), ["config", "env"]),
    ...exposedSecrets(spec.buildEnv, ["buildEnv"]),
    ...sshWithoutKey(spec.git),
  ];
}

/** Whether a variable holds, in the clear, what seems to be a secret. */
export function looksSecret(variable: Slot): boolean {
  const value = textAt(variable, "value");
  if (value === "" || isSecretReference(value)) return false;
  return SECRET_NAME.test(textAt(variable, "name")) || SECRET_VALUE.test(value);
}

function* exposedSecrets(rows: Slot, path: Path): Iterable<Finding> {
  for (const [index, row] of (Array.isArray(rows) ? rows : []).entries()) {
    if (isSensitive(row) || !looksSecret(row)) continue;
    const name = textAt(row, "name");
    yield {
      path: [...path, index, "sensitive"],
      message: `${name ? literal(name) : "This"} looks like a secret, but everyone who sees this resource can read it. Turn Secret on, and enter a new value.`,
    };
  }
}

function* sshWithoutKey(git: Slot): Iterable<Finding> {
  const overSsh = parseRemote(textAt(git, "url"))?.protocol === "ssh";
  if (!overSsh || member(git, "auth")) return;
  yield {
    path: ["git", "auth"],
    message:
      "SSH needs a key even for a public repository. Add one, or use the `https://` address.",
  };
}
