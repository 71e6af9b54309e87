/** What the provisioning render daemon does for its clients. */
import * as z from "zod";
import type { JsonObject } from "@/lib/patch/json";
import { cacheKey, RenderCache } from "@/lib/render/cache";
import { findProgram, renderExternally } from "@/lib/render/external";
import { RenderError } from "@/lib/render/render-error";
import { renderTera } from "@/lib/render/tera";
import { objectSchema } from "@/lib/schema/json-schema";
import { version } from "@/package.json";
import { requireAdministrator, type Caller } from "../auth/scope";
import { singleton } from "../singleton";
import { LANGUAGES, type Language } from "./languages";
import { countRender } from "./stats";

const languageSchema = z.enum(
  LANGUAGES,
  `Choose one of ${LANGUAGES.join(", ")}.`,
);

export const renderRequestSchema = z.object({
  language: languageSchema,
  content: z.string(),
  context: objectSchema.nullish(),
  name: z.string().nullish().describe("A label. It changes nothing."),
});

export const renderAnswerSchema = z.object({
  rendered: z.string().nullable(),
  error: z.string().nullable(),
  language: languageSchema,
  execution_time_ms: z.number(),
});

export const infoSchema = z.object({
  name: z.string(),
  version: z.string(),
  languages: z.array(languageSchema),
  available: z.array(languageSchema).describe("Those that are installed."),
});

const caches = singleton("render-caches", () => ({
  tera: new RenderCache(),
  nickel: new RenderCache(),
  kcl: new RenderCache(),
}));

async function evaluate(
  language: Language,
  content: string,
  context: JsonObject,
) {
  const cache = caches()[language];
  const key = cacheKey(content, context);
  const known = cache.get(key);
  if (known !== undefined)
    return { rendered: known, outcome: "cached" } as const;

  try {
    const { text, repeatable } =
      language === "tera"
        ? renderTera(content, context, {
            env: {},
            now: new Date(),
            random: Math.random,
          })
        : await renderExternally(language, content, context, {
            env: process.env,
          });
    if (repeatable) cache.set(key, text);
    return { rendered: text, outcome: "rendered" } as const;
  } catch (error) {
    if (!(error instanceof RenderError)) throw error;
    return { error: error.message, outcome: "failed" } as const;
  }
}

export async function renderForClient(
  caller: Caller,
  { language, content, context }: z.infer<typeof renderRequestSchema>,
): Promise<z.infer<typeof renderAnswerSchema>> {
  // Before the cache, so that it holds nothing for those who may not run these.
  if (language !== "tera") requireAdministrator(caller);

  const start = performance.now();
  const {
    rendered = null,
    error = null,
    outcome,
  } = await evaluate(language, content, context ?? {});
  const elapsed = performance.now() - start;
  countRender(language, outcome, elapsed);
  return {
    rendered,
    error,
    language,
    execution_time_ms: Number(elapsed.toFixed(3)),
  };
}

export async function daemonInfo(): Promise<z.infer<typeof infoSchema>> {
  const available: Language[] = [];
  for (const language of LANGUAGES) {
    if (language === "tera" || (await findProgram(language, process.env)))
      available.push(language);
  }
  return { name: "formwork", version, languages: [...LANGUAGES], available };
}
