import * as z from "zod";

/** A resource's or a connection's name. It is part of URLs and file names. */
export const objectName = z
  .string()
  .max(63)
  .regex(
    /^[A-Za-z0-9][\w.-]*$/,
    "Start with a letter or digit; then use letters, digits, dots, hyphens and underscores.",
  );

/** `/deployments/new` is the page that begins one. */
export const deploymentName = objectName.refine(
  (name) => name !== "new",
  "`new` is reserved. Choose another name.",
);

/** One line of free text. A database would mangle a NUL or half a character. */
export const plainLine = z
  .string()
  .refine(
    (text) => !/[\p{Cc}\p{Cs}]/u.test(text),
    "Remove line breaks and control characters.",
  );

export const regionName = z
  .string()
  .regex(/^[a-z0-9-]{1,63}$/i, "Use letters, digits and hyphens.");
