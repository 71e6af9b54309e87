import { stat, writeFile } from "node:fs/promises";
import { startGanesha } from "@/e2e/servers/ganesha";
import { fileStorage } from "../samples";
import { edited, type Site, type Subject } from "../subject";

/** An export of the sample, from its path to its one CLIENT block. */
const exportsOf = (name: string) =>
  new RegExp(
    `(Pseudo = "(/${name}-\\w+)";[^]*?)CLIENT { Clients = (.+?);.*?}`,
    "g",
  );

function siteAt(
  nfs: Awaited<ReturnType<typeof startGanesha>>,
  name: string,
): Site {
  const { settings } = nfs;
  const rewrite = async (change: (text: string) => string) =>
    writeFile(settings.exportsFile, change(await nfs.exports()), "latin1");

  /** Targets are as the file has them. Permissions are what a client gets. */
  async function read() {
    const found = [...(await nfs.exports()).matchAll(exportsOf(name))];
    const shares = await Promise.all(
      found.map(async ([, , path, target]) => ({
        path,
        acl: [{ target, permission: await nfs.access(path) }],
      })),
    );
    if (shares.length > 0) return { shares };
    const left = await nfs.access(`/${name}-a`);
    return left === "none" ? undefined : { left };
  }

  return {
    settings,
    read,
    visible: ({ shares }) => ({
      shares: shares.map(({ path, acl: [{ target, permission }] }) => ({
        path,
        acl: [{ target, permission }],
      })),
    }),

    async editOutside(edit) {
      const { shares } = edited(await read(), edit);
      await rewrite((text) =>
        text.replace(exportsOf(name), (_, start, path) => {
          const [entry] = shares.find((share) => share.path === path).acl;
          if (!entry) return start;
          return `${start}CLIENT { Clients = ${entry.target}; Access_Type = ${entry.permission.toUpperCase()}; Protocols = 4; }`;
        }),
      );
      await nfs.reload();
    },

    async writes() {
      const { ino, mtimeMs } = await stat(settings.exportsFile);
      return { ino, mtimeMs };
    },

    // Ganesha loads our exports, and only then finds that it cannot load this.
    async sabotage() {
      const broken = `EXPORT { Export_Id = 9; Path = "${nfs.folder}/missing"; Pseudo = /missing; FSAL { Name = VFS; } }\n`;
      await rewrite((text) => text + broken);
      return () => rewrite((text) => text.replace(broken, ""));
    },
  };
}

export const ganeshaSubject: Subject = {
  provider: "ganesha",
  sample: fileStorage,
  server: "NFS-Ganesha",
  serial: true,
  async prepare() {
    const nfs = await startGanesha();
    return async (name) => siteAt(nfs, name);
  },
};
