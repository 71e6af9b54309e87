import { existsSync } from "node:fs";
import {
  mkdtemp,
  readFile,
  realpath,
  rm,
  stat,
  writeFile,
} from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, vi } from "vitest";
import { parse, stringify } from "yaml";
import { VALUES_SCHEMA } from "@/e2e/values-file";
import { edited, type Sample, type Site, type Subject } from "../subject";
import { refuseReplacing } from "./local";

const sample: Sample = {
  kind: "values",
  schema: VALUES_SCHEMA,
  spec: () => ({
    env: [
      { name: "MODE", value: "test", valueFrom: null },
      { name: "TEAM", value: "web" },
    ],
  }),
  mine: ({ env }) => (env[0].value = "production"),
  theirs: ({ env }) => (env[1].value = "data"),
  clashing: ({ env }) => (env[0].value = "staging"),
  further: (spec) => (spec.database = { password: "hunter-22" }),
  hideSecrets: (spec) => delete spec.database,
};

function siteAt(file: string): Site {
  const read = async () =>
    existsSync(file) ? parse(await readFile(file, "utf8")) : undefined;
  return {
    read,
    editOutside: async (edit) =>
      writeFile(file, stringify(edited(await read(), edit))),
    async writes() {
      const { ino, mtimeMs } = await stat(file);
      return { ino, mtimeMs };
    },
    sabotage: async () => refuseReplacing(file),
  };
}

export const fileSubjects: Subject[] = [
  {
    provider: "local",
    sample,
    serial: true,
    prepare: async (dataDir) => async (name) =>
      siteAt(path.join(dataDir, "files/team/local/values", name, "spec.yaml")),
  },
  {
    provider: "file",
    sample,
    serial: true,
    async prepare() {
      const folder = await realpath(
        await mkdtemp(path.join(tmpdir(), "formwork-bound-")),
      );
      afterAll(() => rm(folder, { recursive: true }));
      vi.stubEnv("FORMWORK_FILE_ROOTS", folder);
      return async (name) => ({
        ...siteAt(path.join(folder, `${name}.yaml`)),
        settings: { folder },
      });
    },
  },
];
