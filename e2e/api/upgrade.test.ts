import { readFile } from "node:fs/promises";
import path from "node:path";
import Database from "libsql";
import { expect, onTestFinished, test } from "vitest";
import { getConnection } from "@/lib/server/connections/connections";
import { openSettings } from "@/lib/server/connections/settings";
import { draftPatch } from "@/lib/server/drafts/drafts";
import { authenticate } from "@/lib/server/auth/authenticate";
import { enterWorkspace } from "@/lib/server/workspaces/access";
import { newInstance, ON_POSTGRES, succeeds, withToken } from "./harness";

const TOKEN = "t".repeat(32);
const KEY = Buffer.alloc(32, 1).toString("base64");

async function startOn(dump) {
  const instance = await newInstance();
  onTestFinished(instance.remove);
  const database = new Database(path.join(instance.dataDir, "formwork.db"));
  database.exec("pragma foreign_keys = off");
  database.exec(await readFile(path.join(import.meta.dirname, dump), "utf8"));
  database.close();
  await instance.start({ FORMWORK_SECRET_KEY: KEY });
}

test.skipIf(ON_POSTGRES)(
  "an earlier release's history, secrets, drafts and requests all carry on",
  async () => {
    await startOn("released/006.sql");
    const team = withToken(TOKEN).at("/workspaces/team");
    const headers = new Headers({ Authorization: `Bearer ${TOKEN}` });
    const access = await enterWorkspace(await authenticate(headers), "team");

    const { settings } = openSettings(await getConnection(access, "ceph"));
    expect(settings.secretAccessKey).toBe("secret");

    const { id } = await succeeds(team.get("/resources/files/draft"));
    const { patch } = await draftPatch(access, "files", { id, through: 1 });
    const files = await succeeds(
      team.patch(`/resources/files?draft=${id}.1`, patch),
    );
    expect(files.spec.shares[0].acl).toEqual([
      { name: "office", target: "10.0.0.0/24", permission: "rw" },
    ]);

    const { status } = await succeeds(team.get("/resources/assets"));
    await succeeds(team.post(`/changes/${status.awaiting}/approve`));
    const { items } = await succeeds(team.get("/resources/assets/revisions"));
    expect(items.map(({ spec }) => spec)).toEqual([
      { versioning: "Enabled", tags: { team: "web", stage: "prod" } },
      { versioning: "Enabled", tags: { team: "web" } },
      { tags: { team: "web" } },
    ]);
  },
);
