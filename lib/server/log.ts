import pino from "pino";
import { newId } from "./db/values";
import { settings } from "./settings";
import { singleton } from "./singleton";

export const log = singleton("log", () =>
  pino({ level: settings().logLevel }, process.stderr),
);

/** Logs a fault of ours, and returns all that a user may be told about it. */
export function logFault(err: unknown, message: string): string {
  const reference = newId();
  log().error({ err, reference }, message);
  return `The server's log has the cause, under the reference ${reference}.`;
}
