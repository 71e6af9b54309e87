import type { Json, Slot } from "@/lib/patch/json";
import { toPointer, type Path } from "@/lib/patch/path";
import { parseJsonText } from "@/lib/schema/json-text";
import { fieldProblem, Problem } from "../problem";

const MAX_BYTES = 10 * 1024 * 1024;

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
    const chunk = (await reader?.read())?.value;
    if (!chunk) return Buffer.concat(chunks);
    size += chunk.length;
    if (size > MAX_BYTES) throw tooLarge();
    chunks.push(chunk);
  }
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
  const { value, error } = parseJsonText(decode(bytes));
  if (error === undefined) return refuseOverflow(value);
  throw new Problem(
    error.includes("nested") ? "invalid" : "bad-request",
    error,
  );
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
