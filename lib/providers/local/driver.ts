import { filesOf } from "@/forms/plain";
import { equal, isObject, type JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { ResourceForm } from "@/lib/schema/form";
import { listed } from "@/lib/schema/messages";
import type { Driver, Files, Folders } from "../provider";
import { ProviderError } from "../provider-error";
import { changesBetween } from "./resource-folder";

/** An ID is one folder's name: never a path, `..` or a hidden file. */
function refuseName(id: string): string | undefined {
  if (/^\w[\w.-]{0,254}$/.test(id)) return undefined;
  return "The name becomes a folder. Use 1 to 255 letters, digits, `.`, `-` and `_`, and do not start with `.` or `-`.";
}

/** Keeps each resource as its form's files, in a folder of its own. */
export function folderDriver(form: ResourceForm, folders: Folders): Driver {
  const { kind } = form;
  const files = filesOf(form);

  // Spares a plan from writing out again what has just been read.
  const sources = new WeakMap<JsonObject, Files>();

  return {
    refuseName,

    async list() {
      return (await folders.list(kind))
        .filter((id) => !refuseName(id))
        .sort()
        .map((value) => ({ value }));
    },

    async read(id) {
      if (refuseName(id)) return undefined;
      const found = await folders.read(kind, id);
      try {
        if (!found) return undefined;
        const spec = files.read(found);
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
