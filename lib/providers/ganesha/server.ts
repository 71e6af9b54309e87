/** Finds the running Ganesha, and makes sure that it is the one that is meant. */
import { readFile } from "node:fs/promises";
import { dirname, isAbsolute, resolve } from "node:path";
import { literal } from "@/lib/schema/describe";
import { explainFileErrors, unlessMissing } from "../files/file-errors";
import { ProviderError } from "../provider-error";
import { resolveFile, type Site } from "./site";
import { ENCODING, fromFileText, parseConfig } from "./syntax";

const DEFAULT_CONFIG = "/etc/ganesha/ganesha.conf";

export interface Server {
  pid: number;
  /** Its command line. */
  options: string[];
}

/** What cannot be read tells nothing, which is not a fault in itself. */
const readIfAble = (path: string, encoding: BufferEncoding = "utf8") =>
  readFile(path, encoding).catch(() => undefined);

export async function findServer({ pidFile }: Site): Promise<Server> {
  const file = `The PID file ${literal(pidFile)}`;
  const text = await explainFileErrors(
    "read the PID file",
    unlessMissing(readFile(pidFile, "utf8")),
  );
  if (text === undefined) {
    throw absent(`${file} does not exist.`);
  }
  if (!/^[1-9]\d{0,8}$/.test(text.trim())) {
    throw absent(`${file} does not hold a process ID.`);
  }

  const pid = Number(text);
  const commandLine = await readIfAble(`/proc/${pid}/cmdline`);
  if (!commandLine) {
    throw absent(`${file} names process ${pid}, which is not running.`);
  }
  if ((await readIfAble(`/proc/${pid}/comm`))?.trim() !== "ganesha.nfsd") {
    throw absent(`${file} names process ${pid}, which is not Ganesha.`);
  }
  const server = { pid, options: commandLine.split("\0") };
  signal(server, 0);
  return server;
}

function absent(cause: string) {
  const message = `${cause} Start Ganesha, or correct the connection.`;
  return new ProviderError("host", message);
}

/** Signal 0 only asks whether a signal would be allowed. */
export function signal({ pid }: Server, name: "SIGHUP" | 0): void {
  try {
    process.kill(pid, name);
  } catch (error) {
    if (error instanceof Error && "code" in error && error.code === "EPERM") {
      const message =
        "Formwork may not signal Ganesha. Run both as the same user.";
      throw new ProviderError("denied", message);
    }
    throw absent("Ganesha has exited.");
  }
}

export function optionOf({ options }: Server, flag: string) {
  const index = options.findLastIndex((option) => option.startsWith(flag));
  if (index < 0) return undefined;
  return options[index]?.slice(flag.length) || options[index + 1];
}

/**
 * The rest of the server's configuration. Refuses a server that provably does
 * not read the exports file, as its reloads would succeed and export nothing.
 */
export async function otherFilesOf(server: Server, { exportsFile }: Site) {
  const main = optionOf(server, "-f") ?? DEFAULT_CONFIG;
  if (!isAbsolute(main)) return [];

  const files = new Map<string, string>();
  const queue = [main];
  let complete = true;
  for (const named of queue) {
    const path = await resolveFile(named).catch(() => named);
    if (files.has(path)) continue;
    const text = await readIfAble(path, ENCODING);
    files.set(path, text ?? "");
    if (text === undefined) complete = false;

    for (const { name, argument } of parseConfig(text ?? "").directives) {
      if (name !== "include") complete = false;
      else queue.push(resolve(dirname(named), fromFileText(argument)));
    }
  }

  if (!files.delete(exportsFile) && complete) {
    const message = `This Ganesha does not read the exports file. Add ${literal(`%include "${exportsFile}"`)} to ${literal(main)}, or correct the connection.`;
    throw new ProviderError("host", message);
  }
  return [...files.values()];
}
