import { lstat, readFile, realpath } from "node:fs/promises";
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
  const find = (what: string, path: string) =>
    explainFileErrors(`find the ${what}`, resolveFile(path));

  // One that is missing is created with the first share.
  const root = await find("root folder", settings.root);
  const status = await unlessMissing(lstat(root));
  if (status && !status.isDirectory()) {
    const message = `The root folder ${literal(settings.root)} is a file or a broken link. Put a folder in its place, or correct the connection.`;
    throw new ProviderError("host", message);
  }
  if (root === "/" || !hostPath.safeParse(root).success) {
    const message = `Ganesha's shares cannot be kept in ${literal(root)}. Choose a root folder such as \`/srv/nfs\`.`;
    throw new ProviderError("refused", message);
  }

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
