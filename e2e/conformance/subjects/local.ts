import { existsSync } from "node:fs";
import fs from "node:fs/promises";
import { syncBuiltinESMExports } from "node:module";
import path from "node:path";
import * as TOML from "smol-toml";
import { vi } from "vitest";
import * as samples from "../samples";
import { edited, type Sample, type Site, type Subject } from "../subject";

/** Where a kind's spec is among its files. */
interface Layout {
  /** The file that outsiders edit, and the last one that a change writes. */
  edited: string;
  last: string;
  /** By default, JSON. */
  syntax?: { parse(text: string): object; stringify(value): string };
  toSpec(json: (name: string) => object): object;
  toFile(spec): object;
}

const inOneFile = (name: string): Layout => ({
  edited: name,
  last: name,
  toSpec: (json) => json(name),
  toFile: (spec) => spec,
});

const LAYOUTS: Record<string, Layout> = {
  bucket: {
    edited: "cors.json",
    last: "tagging.json",
    toSpec: (json) => ({
      cors: json("cors.json").CORSRules,
      tags: Object.fromEntries(
        json("tagging.json").TagSet.map(({ Key, Value }) => [Key, Value]),
      ),
    }),
    toFile: ({ cors }) => ({ CORSRules: cors }),
  },
  "file-storage": inOneFile("service.json"),
  provisioning: {
    edited: "config.defaults.toml",
    last: "config.prod.toml",
    syntax: TOML,
    toSpec: (toml) => ({
      defaults: toml("config.defaults.toml"),
      prod: toml("config.prod.toml"),
    }),
    toFile: ({ defaults }) => defaults,
  },
};

function siteIn(folder: string, layout: Layout): Site {
  const { syntax = JSON } = layout;

  async function eachFile<T>(look: (file: string) => Promise<T>) {
    const found: Record<string, T> = {};
    for (const name of await fs.readdir(folder)) {
      found[name] = await look(path.join(folder, name));
    }
    return found;
  }

  async function contents() {
    const files = await eachFile((file) => fs.readFile(file, "utf8"));
    return { files, spec: layout.toSpec((name) => syntax.parse(files[name])) };
  }

  return {
    async read() {
      if (!existsSync(folder)) return undefined;
      const { spec, files } = await contents();
      return { ...spec, files };
    },
    async editOutside(edit) {
      const json = layout.toFile(edited((await contents()).spec, edit));
      await fs.writeFile(
        path.join(folder, layout.edited),
        syntax.stringify(json),
      );
    },
    writes: () =>
      eachFile(async (file) => {
        const { ino, mtimeMs } = await fs.stat(file);
        return { ino, mtimeMs };
      }),
    sabotage: async () => refuseReplacing(path.join(folder, layout.last)),
  };
}

/** Permissions would not stop root, whom the tests may run as. */
export function refuseReplacing(file: string) {
  const { rename } = fs;
  const spy = vi.spyOn(fs, "rename").mockImplementation(async (from, to) => {
    if (to !== file) return rename(from, to);
    const details = { code: "EPERM", errno: -1, syscall: "rename" };
    throw Object.assign(new Error("EPERM: operation not permitted"), details);
  });
  syncBuiltinESMExports();
  return () => {
    spy.mockRestore();
    syncBuiltinESMExports();
  };
}

const onLocal = (sample: Sample): Subject => ({
  provider: "local",
  sample,
  serial: true,
  prepare: async (dataDir) => async (name) =>
    siteIn(
      path.join(dataDir, "files/team/local", sample.kind, name),
      LAYOUTS[sample.kind] ?? inOneFile("spec.json"),
    ),
});

export const localSubjects = Object.values(samples).map(onLocal);
