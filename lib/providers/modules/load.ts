import { readdir, stat } from "node:fs/promises";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { connectionForms } from "@/forms/connections";
import { readManifest, type Manifest } from "./manifest";
import { ModuleThread, type Outcome } from "./thread";

export interface Fault {
  message: string;
  line?: number;
}

export interface WorkingModule {
  manifest: Manifest;
  thread: ModuleThread;
  /** Relative to the folder. */
  file: string;
  /** Its latest misbehaviour, in words that every workspace may read. */
  lapse?: Fault;
}

export interface FoundModule {
  name: string;
  /** Relative to the folder. */
  file: string;
  /** Why it could not be loaded. */
  faults: Fault[];
  working?: WorkingModule;
}

const join = (...parts: string[]) =>
  path.join(/* turbopackIgnore: true */ ...parts);

const codeOf = (error: unknown) =>
  error instanceof Error && "code" in error ? String(error.code) : "unknown";

const broken = (name: string, file: string, message: string): FoundModule => ({
  name,
  file,
  faults: [{ message }],
});

/** Each is `NAME.mjs` or `NAME/index.mjs`. A fault is reported, never thrown. */
export async function loadModules(
  folder: string,
  loadTimeout?: number,
): Promise<FoundModule[]> {
  let items: string[];
  try {
    items = await readdir(folder);
  } catch (error) {
    if (codeOf(error) === "ENOENT") return [];
    const message = `This folder cannot be read (${codeOf(error)}).`;
    return [broken(path.basename(folder), "", message)];
  }

  const visible = items.filter(
    (item) => !item.startsWith(".") && item !== "node_modules",
  );
  const found = await Promise.all(
    visible.sort().map(async (item) => {
      const name = item.replace(/\.[cm]?[jt]s$/, "");
      const status = await stat(join(folder, item)).catch(() => undefined);
      const file = status?.isDirectory() ? `${item}/index.mjs` : item;
      const ignored = (file === name || name.endsWith(".d")) && status;
      if (ignored) return [];
      const twice = items.includes(name) && items.includes(`${name}.mjs`);
      const fault = twice
        ? "A file and a folder have this name. Remove one."
        : (nameFault(name, file) ?? (await fileFault(join(folder, file))));
      return fault
        ? [broken(name, file, fault)]
        : [await load(folder, name, file, loadTimeout)];
    }),
  );
  return found.flat();
}

function nameFault(name: string, file: string): string | undefined {
  if (!/^[a-z][a-z0-9-]{0,62}$/.test(name)) {
    return "Name it with up to 63 lower-case letters, digits and hyphens, starting with a letter.";
  }
  if (connectionForms.some(({ provider }) => provider === name)) {
    return `A built-in provider is named \`${name}\`, and stays in use. Rename this one.`;
  }
  return file.endsWith(".mjs") ? undefined : `Name it \`${name}.mjs\`.`;
}

/** Reading a pipe or a device might never end. */
function fileFault(file: string): Promise<string | undefined> {
  return stat(file).then(
    (status) => (status.isFile() ? undefined : "This is not an ordinary file."),
    (error) => `This file is missing or cannot be read (${codeOf(error)}).`,
  );
}

async function load(
  folder: string,
  name: string,
  file: string,
  timeout?: number,
): Promise<FoundModule> {
  const thread = new ModuleThread(join(folder, file), timeout);
  const outcome = await thread.load();
  if (outcome.type !== "returned") {
    return { name, file, faults: [loadFault(outcome, folder, file)] };
  }

  const exported: unknown = JSON.parse(outcome.json ?? "null");
  const { manifest, faults } = readManifest(name, exported);
  if (!manifest) thread.stop();
  return {
    name,
    file,
    faults: faults.map((message) => ({ message })),
    working: manifest && { manifest, thread, file },
  };
}

function loadFault(outcome: Outcome, folder: string, file: string): Fault {
  if (!("stack" in outcome)) return { message: "It did not finish loading." };
  const [error] = /^\w*Error\b.*/m.exec(outcome.stack) ?? [];
  if (!error) return { message: "It stopped before it had loaded." };

  // Members read this, and should not see the host's paths.
  const relative = error
    .replaceAll(`${pathToFileURL(folder).href}/`, "")
    .replaceAll(folder + path.sep, "")
    .slice(0, 300);
  const line = lineIn(outcome.stack, file);
  // Node tells a thread's parent nothing of where a syntax error is.
  const unplaced = !line && error.startsWith("SyntaxError");
  const advice = unplaced ? ". `node --check` gives its line." : "";
  return { message: `It failed to load. ${relative}${advice}`, line };
}

/** Where a stack trace first passes through a module's main file. */
export function lineIn(stack: string, file: string): number | undefined {
  const line = parseInt(stack.split(`/${file}:`)[1] ?? "");
  return line > 0 ? line : undefined;
}
