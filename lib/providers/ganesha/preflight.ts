/** What can be found out before anything is written. */
import { isAbsolute } from "node:path";
import { literal } from "@/lib/schema/describe";
import { ProviderError } from "../provider-error";
import { followLog } from "./reload";
import { findServer, optionOf, otherFilesOf } from "./server";
import { resolveFile, type Site } from "./site";
import { parseConfig } from "./syntax";

export async function checkServer(site: Site) {
  const server = await findServer(site);
  const otherFiles = await otherFilesOf(server, site);

  const newLines = await followLog(site);
  await newLines();
  return { server, otherFiles };
}

/** Only advice for a test: a `LOG` block can add another destination. */
export async function checkLogOption(site: Site) {
  const server = await findServer(site);
  const named = optionOf(server, "-L");
  if (!named || !isAbsolute(named)) return;
  if ((await resolveFile(named).catch(() => named)) === site.logFile) return;
  const message = `Ganesha logs to ${literal(named)}. Enter that as the log file.`;
  throw new ProviderError("host", message);
}

/** Reloading a file with a syntax error takes working exports offline. */
export function checkSyntax(text: string): void {
  const { faultyLine } = parseConfig(text);
  if (faultyLine === undefined) return;
  const message = `The exports file has a syntax error near line ${faultyLine}. Correct it first: a reload would take exports offline.`;
  throw new ProviderError("refused", message);
}
