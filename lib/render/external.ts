/** Nickel and KCL, through the programs that their users have installed. */
import {
  access,
  constants,
  mkdtemp,
  rm,
  stat,
  writeFile,
} from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { excerpt } from "@/lib/formats/file-error";
import { stableText, type JsonObject, type Slot } from "@/lib/patch/json";
import { RenderError, type Rendered } from "./render-error";
import { runProgram } from "./run-program";

const TIME_LIMIT = 10_000;

interface Adapter {
  variable: string;
  /** Where its makers say how to install it. */
  guide: string;
  source: string;
  args(source: string, context: JsonObject): string[];
  /** The file beside the source that holds the context, as JSON. */
  contextFile?: string;
  /** Whether a source may read more than its context, such as a file or the time. */
  readsOutside(content: string): boolean;
}

const ADAPTERS = {
  nickel: {
    variable: "NICKEL_PATH",
    guide: "https://nickel-lang.org/getting-started",
    source: "main.ncl",
    args: (source) => ["export", "--format", "json", source],
    contextFile: "context.json",
    readsOutside: (content) => /\bimport\b(?! "context\.json")/.test(content),
  },
  kcl: {
    variable: "KCL_PATH",
    guide: "https://kcl-lang.io/docs/user_docs/getting-started/install",
    source: "main.k",
    args: (source, context) => [
      "run",
      source,
      ...Object.entries(context).flatMap(([key, value]) => [
        "-D",
        kclOption(key, value),
      ]),
    ],
    readsOutside: (content) => /\bimport\b/.test(content),
  },
} satisfies Record<string, Adapter>;

export type ExternalLanguage = keyof typeof ADAPTERS;

/** KCL reads a value as JSON if it can, so only a plain word goes unquoted. */
function kclOption(key: string, value: Slot): string {
  if (!/^[^=\p{Cc}]+$/u.test(key)) {
    throw new RenderError(
      `KCL cannot take ${excerpt(key)} as the name of an option. Leave out \`=\` and control characters.`,
    );
  }
  const isWord =
    typeof value === "string" &&
    /^(?!(true|false|null|none|nan|inf(inity)?)$)[a-z][\w.-]*$/i.test(value);
  return `${key}=${isWord ? value : stableText(value)}`;
}

/** It holds `PATH`, `NICKEL_PATH` and `KCL_PATH`. The program sees none of it. */
type Environment = Record<string, string | undefined>;

async function isProgram(file: string): Promise<boolean> {
  try {
    await access(file, constants.X_OK);
    return (await stat(file)).isFile();
  } catch {
    return false;
  }
}

/** If its own variable is set, `PATH` is not searched. */
export async function findProgram(
  language: ExternalLanguage,
  env: Environment,
): Promise<string | undefined> {
  const chosen = env[ADAPTERS[language].variable];
  const name = process.platform === "win32" ? `${language}.exe` : language;
  const candidates = chosen
    ? [path.resolve(/* turbopackIgnore: true */ chosen)]
    : (env.PATH ?? "")
        .split(path.delimiter)
        .filter((folder) => path.isAbsolute(folder))
        .map((folder) => path.join(/* turbopackIgnore: true */ folder, name));
  for (const file of candidates) if (await isProgram(file)) return file;
}

function notInstalled(language: ExternalLanguage, env: Environment) {
  const { variable, guide } = ADAPTERS[language];
  const cause = env[variable]
    ? `${variable} does not name a program that can be run.`
    : `The \`${language}\` program was not found.`;
  return new RenderError(
    `${cause} Install \`${language}\` on the server (${guide}), and put it on PATH or set ${variable} to its file.`,
  );
}

/** The program can read any file that this process can. */
export async function renderExternally(
  language: ExternalLanguage,
  content: string,
  context: JsonObject,
  { env, timeLimit = TIME_LIMIT }: { env: Environment; timeLimit?: number },
): Promise<Rendered> {
  const adapter: Adapter = ADAPTERS[language];
  const program = await findProgram(language, env);
  if (!program) throw notInstalled(language, env);

  // Only this user can enter it.
  const cwd = await mkdtemp(path.join(tmpdir(), "formwork-render-"));
  const inFolder = (name: string) =>
    path.join(/* turbopackIgnore: true */ cwd, name);
  try {
    await writeFile(inFolder(adapter.source), content);
    if (adapter.contextFile)
      await writeFile(inFolder(adapter.contextFile), stableText(context));
    const args = adapter.args(adapter.source, context);
    const text = await runProgram(program, args, { cwd, timeLimit }).catch(
      (error) => Promise.reject(explain(language, error)),
    );
    return { text, repeatable: !adapter.readsOutside(content) };
  } finally {
    await rm(cwd, { recursive: true, force: true, maxRetries: 2 });
  }
}

function explain(language: string, error: NodeJS.ErrnoException): Error {
  if (!error.code) return error;
  return new RenderError(
    error.code === "E2BIG"
      ? "The context is too large for a command line. Move its data into the source."
      : `The \`${language}\` program could not be started (${error.code}). Check that it runs with an empty environment.`,
  );
}
