import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { literal } from "@/lib/schema/describe";
import { explainFileErrors, unlessMissing } from "../files/file-errors";
import { ProviderError } from "../provider-error";
import { findServer, signal } from "./server";
import type { Site } from "./site";

const POLL_INTERVAL = 25;
const TIME_TO_BEGIN = 5_000;
const TIME_TO_END = 60_000;

const BEGAN = "Received SIGHUP";
const ENDED = /Reread exports complete|Error while parsing/;
const COMPLAINT = /:(?:CONFIG|EXPORT) :(?:WARN|CRIT|MAJ|FATAL) :(.*)/g;
/** Ganesha also logs these for valid configurations. */
const HARMLESS =
  /No export entries|Missing RADOS URLs|not enabled in NFS_CORE_PARAM, fixing up/;

/** Makes Ganesha read its exports again. It reports faults only in its log. */
export async function reload(site: Site): Promise<void> {
  let complaints = await reloadOnce(site);
  // An export gives up its path only after its successor has been refused.
  if (complaints.some((line) => line.includes("is a duplicate"))) {
    complaints = await reloadOnce(site);
  }
  if (complaints.length === 0) return;
  const quoted = [...new Set(complaints)].slice(0, 3).map(literal).join("; ");
  throw new ProviderError("refused", `Ganesha refused the exports: ${quoted}.`);
}

async function reloadOnce(site: Site): Promise<string[]> {
  const newLines = await followLog(site);
  signal(await findServer(site), "SIGHUP");

  const start = performance.now();
  for (;;) {
    await sleep(POLL_INTERVAL);
    const log = await newLines();
    const began = log.indexOf(BEGAN);
    if (began >= 0 && ENDED.test(log.slice(began))) {
      return [...log.slice(began).matchAll(COMPLAINT)]
        .map(([, message = ""]) => message.trim())
        .filter((message) => !HARMLESS.test(message));
    }

    await findServer(site);
    if (performance.now() - start > (began < 0 ? TIME_TO_BEGIN : TIME_TO_END)) {
      const message = `Ganesha did not confirm the reload in ${literal(site.logFile)}. Check that it logs there, at the level \`EVENT\` or finer.`;
      throw new ProviderError("host", message);
    }
  }
}

/** Returns a way to read all that is logged from now on, even after a rotation. */
export async function followLog({ logFile }: Site) {
  const reading = <T>(work: Promise<T>) =>
    explainFileErrors("read the log file", unlessMissing(work));

  const before = await reading(stat(logFile));
  if (!before?.isFile()) {
    const message = `The log file ${literal(logFile)} does not exist, or is not a file. Start Ganesha with \`-L\` and this path, or correct the connection.`;
    throw new ProviderError("host", message);
  }

  return async () => {
    const now = await reading(stat(logFile));
    const same = now?.ino === before.ino && now.size >= before.size;
    const start = same ? before.size : 0;
    return (await reading(text(createReadStream(logFile, { start })))) ?? "";
  };
}
