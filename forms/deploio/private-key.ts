import type { Finding } from "@/lib/schema/field";

const BEGIN = /^-----BEGIN (.*)-----[ \t]*$/;
const BASE64 = /^[A-Za-z0-9+/]*={0,2}$/;
const OPENSSH_MAGIC = "openssh-key-v1\0";
/** The cipher's name comes next, after its length. */
const OPENSSH_UNENCRYPTED = `${OPENSSH_MAGIC}\0\0\0\x04none`;

interface Block {
  type: string;
  headers: string[];
  bytes: string;
  /** Whether anything follows it. */
  followed: boolean;
}

function firstBlock(text: string): Block | undefined {
  const lines = text.split(/\r?\n/);
  const start = lines.findIndex((line) => BEGIN.test(line));
  const type = BEGIN.exec(lines[start] ?? "")?.[1];
  if (type === undefined) return undefined;
  const end = lines.findIndex(
    (line, index) =>
      index > start && line.trimEnd() === `-----END ${type}-----`,
  );
  if (end < 0) return undefined;

  const inside = lines.slice(start + 1, end);
  const body = inside.findIndex((line) => !line.includes(":"));
  const headers = body < 0 ? inside : inside.slice(0, body);
  const encoded = inside.slice(headers.length).join("").replace(/[ \t]/g, "");
  if (encoded.length % 4 !== 0 || !BASE64.test(encoded)) return undefined;
  const followed = end < lines.length - 1;
  return { type, headers, bytes: atob(encoded), followed };
}

function isEncrypted({ type, headers, bytes }: Block): boolean {
  return (
    type.startsWith("ENCRYPTED") ||
    headers.some((header) => /^Proc-Type:.*ENCRYPTED/.test(header)) ||
    (bytes.startsWith(OPENSSH_MAGIC) && !bytes.startsWith(OPENSSH_UNENCRYPTED))
  );
}

/** One PEM block with nothing after it. No message repeats any of the text. */
export function* checkPrivateKey(key: string): Iterable<Finding> {
  const block = firstBlock(key.trim());
  if (!block) {
    yield {
      message: /^\s*(ssh-|ecdsa-)/.test(key)
        ? "This is a public key. Paste the private one, from the file without `.pub`."
        : "Paste the whole key in PEM form, from its `-----BEGIN` line to its `-----END` line, with its line breaks.",
    };
  } else if (block.followed) {
    yield { message: "Paste one key, with nothing after its `-----END` line." };
  } else if (isEncrypted(block)) {
    yield {
      message:
        "This key is encrypted, and Deploio cannot ask for a passphrase. Use a deploy key without one, or remove it from a copy with `ssh-keygen -p`.",
    };
  }
}
