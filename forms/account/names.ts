import * as z from "zod";

/** A resource's or a connection's name. It is part of URLs and file names. */
export const objectName = z
  .string()
  .max(63)
  .regex(
    /^[a-z0-9][\w.-]*$/i,
    "Start with a letter or digit; then use letters, digits, dots, hyphens and underscores.",
  );

/** One line of free text. SQLite would cut it at a NUL. */
export const plainLine = z
  .string()
  .regex(/^\P{Cc}*$/u, "Remove line breaks and control characters.");
