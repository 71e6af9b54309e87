import pino from "pino";
import { settings } from "./settings";
import { singleton } from "./singleton";

export const log = singleton("log", () =>
  pino({ level: settings().logLevel }, process.stderr),
);
