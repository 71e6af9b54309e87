import type { Json, Slot } from "@/lib/patch/json";
import { toPointer, type Path } from "@/lib/patch/path";
import { MAX_DEPTH, parseJsonText } from "@/lib/schema/json-text";
import { fieldProblem, Problem } from "../problem";

const MAX_BYTES = 10 * 1024 * 1024;
/** The largest file-storage spec has about 53,000. */
const MAX_VALUES = 250_000;

/** Stops reading at the limit, whatever Content-Length claimed. */
export async function readBytes(request: Request): Promise<Uint8Array> {
  const tooLarge = () =>
    new Problem("too-large", "The body is over the limit of 10 MB.");
  if (Number(request.headers.get("content-length")) > MAX_BYTES)
    throw tooLarge();

  const reader = request.body?.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (;;) {
    const chunk = (await reader?.read().catch(brokeOff))?.value;
    if (!chunk) return Buffer.concat(chunks);
    size += chunk.length;
    if (size > MAX_BYTES) throw tooLarge();
    chunks.push(chunk);
  }
}

/** The sender went away, which is no fault of ours to log. */
function brokeOff(): never {
  throw new Problem("bad-request", "The body broke off before its end.");
}

/** An empty body reads as `{}`. */
export async function readJson(request: Request): Promise<Json> {
  const bytes = await readBytes(request);
  if (bytes.length === 0) return {};

  const type = request.headers.get("content-type") ?? "";
  if (!/^application\/(merge-patch\+)?json\s*(;|$)/i.test(type)) {
    throw new Problem(
      "unsupported-media-type",
      "Send the body as application/json or application/merge-patch+json.",
    );
  }
  const text = decode(bytes);
  refuseCostly(text);
  const { value, error } = parseJsonText(text);
  if (error === undefined) return refuseOverflow(value);
  throw new Problem("bad-request", error);
}

/** Millions of tiny values fit in 10 MB, and take gigabytes once parsed. */
function refuseCostly(text: string): void {
  let [depth, values, quoted] = [0, 0, false];
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === '"') quoted = !quoted;
    else if (character === "\\") index++;
    else if (quoted) continue;
    else if (character === ",") values++;
    else if (character === "]" || character === "}") depth--;
    else if (character === "[" || character === "{") {
      values++;
      if (++depth > MAX_DEPTH) {
        const detail = `This is nested deeper than ${MAX_DEPTH} levels.`;
        throw new Problem("invalid", detail);
      }
    }
  }
  if (values > MAX_VALUES) {
    const limit = MAX_VALUES.toLocaleString("en");
    throw new Problem("too-large", `The body has over ${limit} values.`);
  }
}

/** `1e999` parses as Infinity, which would be stored as null. */
function refuseOverflow(body: Json): Json {
  const path = findOverflow(body);
  if (!path) return body;
  const message = "This number is too large. Send it as text.";
  throw fieldProblem("invalid", toPointer(path), message);
}

function findOverflow(value: Slot): Path | undefined {
  if (typeof value === "number" && !Number.isFinite(value)) return [];
  if (typeof value !== "object" || value === null) return undefined;
  for (const [key, child] of Object.entries(value)) {
    const path = findOverflow(child);
    if (path) return [key, ...path];
  }
}

function decode(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw new Problem(
      "bad-request",
      "The body is not UTF-8. Save it as UTF-8.",
    );
  }
}
