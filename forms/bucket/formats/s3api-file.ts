import type { JsonObject } from "@/lib/patch/json";
import { files } from "../files";

/** One part of a spec, as the JSON that `aws s3api put-bucket-*` takes. */
export function s3apiFile(spec: JsonObject, part: string): string {
  return Object.values(files.write({ [part]: spec[part] }, "")).join("");
}
