import { readFile, realpath, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type * as z from "zod";
import { hostPath, type ganeshaSettings } from "@/forms/connections/ganesha";
import { literal } from "@/lib/schema/describe";
import { explainFileErrors, unlessMissing } from "../files/file-errors";
import { ProviderError } from "../provider-error";
import { ENCODING } from "./syntax";

export type Settings = z.infer<typeof ganeshaSettings>;

/** A connection's settings, with the links in their paths resolved. */
export type Site = Pick<
  Settings,
  "exportsFile" | "pidFile" | "logFile" | "root"
>;

export async function locate(settings: Settings): Promise<Site> {
  const root = await explainFileErrors(
    "find the root folder",
    unlessMissing(realpath(settings.root)),
  );
  if (!root || !(await stat(root)).isDirectory()) {
    const message = `The root folder ${literal(settings.root)} does not exist, or is not a folder. Create it.`;
    throw new ProviderError("host", message);
  }
  if (root === "/" || !hostPath.safeParse(root).success) {
    const message = `Ganesha's shares cannot be kept in ${literal(root)}. Choose a root folder such as \`/srv/nfs\`.`;
    throw new ProviderError("refused", message);
  }

  const find = (what: string, path: string) =>
    explainFileErrors(`find the ${what}`, resolveFile(path));
  return {
    root,
    exportsFile: await find("exports file", settings.exportsFile),
    pidFile: await find("PID file", settings.pidFile),
    logFile: await find("log file", settings.logFile),
  };
}

/** The real path of a file that may not exist. */
export async function resolveFile(path: string): Promise<string> {
  const real = await unlessMissing(realpath(path));
  if (real) return real;
  return join(await resolveFile(dirname(path)), basename(path));
}

export async function readExports({ exportsFile }: Site): Promise<string> {
  const text = await explainFileErrors(
    "read the exports file",
    unlessMissing(readFile(exportsFile, ENCODING)),
  );
  if (text !== undefined) return text;
  const message = `The exports file ${literal(exportsFile)} does not exist. Create it, empty if need be, and include it in Ganesha's configuration.`;
  throw new ProviderError("host", message);
}
