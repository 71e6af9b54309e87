import { file } from "./file";
import { ganesha } from "./ganesha";
import { local } from "./local";
import { nine } from "./nine";
import type { Provider } from "./provider";
import { s3 } from "./s3";
import { upcloud } from "./upcloud";

/** Keyed by the `provider` of each form in `forms/connections`. */
const providers: Record<string, Provider> = {
  local,
  s3,
  ganesha,
  upcloud,
  nine,
  file,
};

export function builtInProvider(name: string): Provider | undefined {
  return Object.hasOwn(providers, name) ? providers[name] : undefined;
}
