import * as z from "zod";

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

/** What a browser asks in a preflight. Each value is safe to send as a header. */
export const corsRequestSchema = z.object({
  origin: z
    .string()
    .trim()
    .max(2048)
    .regex(
      /^[!-~]+$/,
      "Enter an origin such as `https://app.example.com`, in ASCII and without spaces.",
    ),
  method: z
    .string()
    .max(32)
    .regex(TOKEN, "Enter a method such as `GET`.")
    .toUpperCase(),
  headers: z
    .array(
      z
        .string()
        .max(2048)
        .refine(
          (list) => headerNames(list).every((name) => TOKEN.test(name)),
          "Enter header names without their values, such as `content-type`.",
        ),
    )
    .max(100)
    .default([])
    .overwrite((lists) => lists.flatMap(headerNames)),
});

export type CorsRequest = z.output<typeof corsRequestSchema>;

function headerNames(list: string): string[] {
  return list.split(/[\s,]+/).filter((name) => name !== "");
}
