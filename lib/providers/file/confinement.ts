/** Which paths a connection may touch. Asked at each use, of the real path. */
import { realpath, stat } from "node:fs/promises";
import path from "node:path";
import { formatOf } from "@/lib/formats/document";
import { literal } from "@/lib/schema/describe";
import { explainFileErrors, unlessMissing } from "../files/file-errors";
import type { Host } from "../provider";
import { ProviderError } from "../provider-error";

/** Both are real paths. */
export interface Confinement {
  folder: string;
  dataFolder: string;
}

const SETTING = "`FORMWORK_FILE_ROOTS`";

const forbidden = (message: string) =>
  new ProviderError("forbidden-address", message);

export function isWithin(outer: string, inner: string): boolean {
  const relative = path.relative(outer, inner);
  return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
}

/** What cannot be resolved leads nowhere, so its own spelling will do. */
const resolved = (given: string) =>
  realpath(given).catch(() => path.resolve(given));

export async function confine(given: string, host: Host): Promise<Confinement> {
  if (host.fileRoots.length === 0) {
    throw forbidden(
      `No folder on this host is allowed yet. To allow one, set ${SETTING} to its path and restart Formwork.`,
    );
  }
  const folder = await resolved(given);
  const roots = await Promise.all(host.fileRoots.map(resolved));
  const exists = await stat(folder).then(
    (status) => status.isDirectory(),
    () => false,
  );
  // A folder that is missing has no real path, so its root may be a link.
  const allowed = exists ? roots : [...roots, ...host.fileRoots];
  if (!allowed.some((root) => isWithin(root, folder))) {
    throw forbidden(
      `${literal(given)} is not under an allowed folder, or is a link that leads out of one. To allow it, add it to ${SETTING} and restart Formwork.`,
    );
  }

  const dataFolder = await resolved(host.dataFolder);
  if (isWithin(dataFolder, folder)) {
    throw forbidden(
      `${literal(given)} is part of Formwork's data folder. Choose another.`,
    );
  }
  if (exists) return { folder, dataFolder };
  throw new ProviderError(
    "host",
    `There is no folder ${literal(given)} that Formwork can open. Create it, or check its owner and mode.`,
  );
}

/** One file has one ID, so that no two resources can be the same file. */
export function refusePath(id: string): string | undefined {
  const isPlain = (part: string) =>
    /^[^\\:\p{Cc}\p{Cs}]+$/u.test(part) && !/^\.\.?$/.test(part);
  if (!id.split("/").every(isPlain) || Buffer.byteLength(id) > 255) {
    return "Give a path within the connection's folder, such as `shop/values.yaml`: at most 255 bytes, with no `..`, `.`, `:`, `\\` or leading `/`.";
  }
  if (!formatOf(id)) {
    return "The file's name must end in `.yaml`, `.yml`, `.toml` or `.json`.";
  }
}

/** Where the file is or would be. Nothing if its folder does not exist. */
export async function locate(
  { folder, dataFolder }: Confinement,
  id: string,
): Promise<string | undefined> {
  const refusal = refusePath(id);
  if (refusal) throw forbidden(refusal);

  const file = path.join(folder, id);
  if (isWithin(dataFolder, file)) {
    throw forbidden(`${literal(id)} is part of Formwork's data folder.`);
  }
  const parent = await explainFileErrors(
    `open ${literal(id)}`,
    unlessMissing(realpath(path.dirname(file))),
  );
  if (parent === undefined) return undefined;
  if (parent !== path.dirname(file)) throw throughLink(id);
  return file;
}

export function throughLink(id: string): ProviderError {
  return forbidden(
    `${literal(id)} is a symbolic link, or lies behind one, and Formwork follows none. Use the file's own path.`,
  );
}
