import path from "node:path";
import { foldersOnDisk } from "@/lib/providers/local/disk";
import type { Folders } from "@/lib/providers/provider";
import { db } from "../db/database";
import { newId } from "../db/values";
import { log } from "../log";
import { settings } from "../settings";
import { singleton } from "../singleton";

interface Key {
  /** The connection's folder, within `files` in the data folder. */
  root: string;
  kind: string;
  name: string;
}

const copies = singleton("folder-copies", () => ({
  /** What this process last wrote to its disk, by `labelOf`. */
  versions: new Map<string, string>(),
  /** Copies take turns, so that an older one never lands on a newer one. */
  queue: Promise.resolve(),
}));

const labelOf = ({ root, kind, name }: Key) => `${root}/${kind}/${name}`;

function find({ root, kind, name }: Key) {
  return db()
    .selectFrom("folders")
    .select(["files", "version"])
    .where((eb) => eb.and({ root, kind, name }))
    .executeTakeFirst();
}

/** Replicas share no disk, so the database holds the `local` provider's files. */
export function sharedFolders(root: string): Folders {
  return {
    async list(kind) {
      const rows = await db()
        .selectFrom("folders")
        .select("name")
        .where((eb) => eb.and({ root, kind }))
        .where("files", "is not", null)
        .execute();
      return rows.map(({ name }) => name);
    },

    async read(kind, name) {
      const row = await find({ root, kind, name });
      return row?.files ? JSON.parse(row.files) : undefined;
    },

    async write(kind, name, files) {
      const content = {
        files: files ? JSON.stringify(files) : null,
        version: newId(),
      };
      await db()
        .insertInto("folders")
        .values({ root, kind, name, ...content })
        .onConflict((conflict) =>
          conflict.columns(["root", "kind", "name"]).doUpdateSet(content),
        )
        .execute();
      await copyInTurn({ root, kind, name });
    },
  };
}

/** Brings this replica's disk up to date with what any replica has written. */
export async function copyFoldersToDisk(): Promise<void> {
  const rows = await db()
    .selectFrom("folders")
    .select(["root", "kind", "name", "version"])
    .execute();
  for (const row of rows) {
    const stale = copies().versions.get(labelOf(row)) !== row.version;
    if (stale) await copyInTurn(row);
  }
}

/** The disk is only an output, so its faults fail no change. */
function copyInTurn(key: Key): Promise<void> {
  const state = copies();
  state.queue = state.queue
    .then(() => copy(key))
    .catch((err) =>
      log().warn({ err, folder: labelOf(key) }, "Could not update a folder"),
    );
  return state.queue;
}

async function copy(key: Key) {
  const { versions } = copies();
  const row = await find(key);
  if (!row || versions.get(labelOf(key)) === row.version) return;

  const disk = foldersOnDisk(path.join(settings().dataDir, "files", key.root));
  const files = row.files ? JSON.parse(row.files) : undefined;
  await disk.write(key.kind, key.name, files);
  versions.set(labelOf(key), row.version);
}
