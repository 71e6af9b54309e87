import { filesOf } from "@/forms/plain";
import { equal, isObject, type JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { ResourceForm } from "@/lib/schema/form";
import { listed } from "@/lib/schema/messages";
import { documentDriver } from "../documents/driver";
import type { Driver, Files, Folders } from "../provider";
import { ProviderError } from "../provider-error";
import { documentsIn } from "./documents";
import { changesBetween, refuseName } from "./resource-folder";

/** Keeps each resource as its form's files, in a folder of its own. */
export function folderDriver(form: ResourceForm, folders: Folders): Driver {
  const { kind, format, files } = form;
  return {
    ...(format && !files
      ? documentDriver(form, documentsIn(folders, kind))
      : specFilesDriver(form, folders)),
    refuseName,

    async list() {
      return (await folders.list(kind))
        .filter((id) => !refuseName(id))
        .sort()
        .map((value) => ({ value }));
    },
  };
}

function specFilesDriver(
  form: ResourceForm,
  folders: Folders,
): Pick<Driver, "read" | "plan" | "run"> {
  const { kind } = form;
  const files = filesOf(form);

  // Spares a plan from writing out again what has just been read.
  const sources = new WeakMap<JsonObject, Files>();

  return {
    async read(id) {
      if (refuseName(id)) return undefined;
      const found = await folders.read(kind, id);
      try {
        if (!found) return undefined;
        const spec = files.read(withoutMarks(found));
        sources.set(spec, found);
        return spec;
      } catch (error) {
        const cause = error instanceof Error ? error.message : String(error);
        throw new ProviderError(
          "refused",
          `In ${literal(`${kind}/${id}`)}, ${cause}`,
        );
      }
    },

    plan(id, live, wanted) {
      if (equal(live, wanted)) return [];
      const current = live && (sources.get(live) ?? files.write(live, id));
      const title = stepTitle(
        current,
        wanted && files.write(wanted, id, current),
      );
      return [{ title, from: live, to: wanted }];
    },

    async run(id, { to }) {
      const refusal = refuseName(id);
      if (refusal) throw new ProviderError("refused", refusal);
      if (to !== undefined && !isObject(to)) {
        throw new TypeError("A whole resource is an object.");
      }
      const written = to && files.write(to, id, await folders.read(kind, id));
      await folders.write(kind, id, written);
    },
  };
}

/** Editors on Windows may start a file with a byte-order mark. */
function withoutMarks(files: Files): Files {
  return Object.fromEntries(
    Object.entries(files).map(([name, text]) => [
      name,
      text.replace(/^\ufeff/, ""),
    ]),
  );
}

function stepTitle(current?: Files, wanted?: Files): string {
  const changes = changesBetween(current ?? {}, wanted ?? {});
  const names = Object.keys(changes);
  const written = names.filter((name) => changes[name] !== undefined);
  const removed = names.filter((name) => changes[name] === undefined);
  if (!wanted) removed.push("the folder");

  const write = listed(written);
  const remove = listed(removed);
  if (write && remove) return `Write ${write}; remove ${remove}`;
  if (write) return `Write ${write}`;
  if (remove) return `Remove ${remove}`;
  return current ? "Keep the files as they are" : "Create the folder";
}
