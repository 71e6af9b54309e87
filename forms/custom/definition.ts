import type { JsonObject } from "@/lib/patch/json";

export const FILE_FORMATS = ["yaml", "toml", "json"] as const;

export type FileFormat = (typeof FILE_FORMATS)[number];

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
