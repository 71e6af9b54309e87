import type { FileFormat } from "@/lib/formats/file-format";
import type { JsonObject } from "@/lib/patch/json";

/** A workspace's own form, whatever it was written in. It is stored as JSON. */
export type FormDefinition = {
  kind: string;
  title: string;
  description: string;
  /** JSON Schema, with `x-` hints. */
  schema: JsonObject;
  /** That of a resource which is not created from a file. */
  format: FileFormat;
};
