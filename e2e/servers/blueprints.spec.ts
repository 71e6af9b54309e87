import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { button, editable, expect, field, test } from "../browser/fixtures";
import { startCeph } from "./ceph";
import { launchGanesha } from "./ganesha-server";

const DENIED = { name: "AccessDenied" };

const newName = (stem) => `${stem}-${randomUUID().slice(0, 8)}`;

async function connectCeph(workspace) {
  const ceph = await startCeph();
  const { settings } = ceph;
  const connection = { name: "real", provider: "s3", settings };
  await workspace.api("POST", "/connections", connection);
  return ceph;
}

async function begin(page, workspace, title, name, environment = "none") {
  await workspace.goto("/deployments/new");
  await page.getByRole("link", { name: new RegExp(`^${title}`) }).click();
  await field(page, "Name").fill(name);
  await page.getByRole("radio", { name: "real" }).check();
  await field(page, "Environment").selectOption(environment);
  await button(page, "Begin").click();
  await expect(page).toHaveURL(/\/wizard/);
  await editable(page);
}

async function continueTo(page, step) {
  await button(page, "Continue").click();
  await expect(page).toHaveURL(new RegExp(`/wizard/${step}$`));
}

async function deploy(page, name) {
  await continueTo(page, "components");
  await button(page, "Review").click();
  await button(page, "Deploy").click();
  await expect(
    page.getByRole("heading", { name: `${name} Deployed` }),
  ).toBeVisible();
}

async function enter(page, label, text) {
  const box = page.getByRole("textbox", { name: label, exact: true });
  await box.fill(text);
  await box.press("Enter");
}

/** An empty page on a port of its own, and so with an origin of its own. */
async function startSite() {
  const server = createServer((_, reply) =>
    reply.writeHead(200, { connection: "close" }).end("An application"),
  );
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return `http://127.0.0.1:${server.address().port}`;
}

/** A link with which anyone may put one object, as an application would sign it. */
async function signUpload(client, address) {
  const { protocol, host, hostname, pathname: path } = new URL(address);
  const headers = { host, "X-Amz-Content-Sha256": "UNSIGNED-PAYLOAD" };
  const request = { method: "PUT", protocol, hostname, path, headers };
  const signer = await client.config.signer();
  const { query } = await signer.presign(request, { expiresIn: 300 });
  return `${address}?${new URLSearchParams(query)}`;
}

test("on Ceph, the writer of backups can add one, but not read or delete it", async ({
  page,
  workspace,
}) => {
  const { client, otherUser, settings } = await connectCeph(workspace);
  const Bucket = newName("backups");

  await begin(page, workspace, "Backups", Bucket);
  await continueTo(page, "retention");
  await field(page, "Keep backups for").fill("14");
  await continueTo(page, "access");
  await field(page, "Who writes the backups").fill(otherUser.arn);
  await deploy(page, Bucket);
  await expect(page.getByText(settings.endpoint).first()).toBeVisible();

  const writer = otherUser.client;
  const backup = { Bucket, Key: "monday.tar" };
  const put = (Body) =>
    writer.putObject({ ...backup, Body, ACL: "bucket-owner-full-control" });
  const { VersionId } = await put("good");
  await put("ruined");
  for (const refused of [
    () => writer.getObject(backup),
    () => writer.getObject({ ...backup, VersionId }),
    () => writer.deleteObject(backup),
    () => writer.deleteObject({ ...backup, VersionId }),
    () => writer.listObjectsV2({ Bucket }),
    () => writer.putObjectAcl({ ...backup, ACL: "public-read" }),
  ]) {
    await expect(refused()).rejects.toMatchObject(DENIED);
  }
  const address = `${settings.endpoint}/${Bucket}/${backup.Key}`;
  expect((await fetch(address)).status).toBe(403);

  // Why the upload command has `--acl`: without it, the file is the writer's alone.
  const plain = { Bucket, Key: "tuesday.tar" };
  await writer.putObject({ ...plain, Body: "plain" });
  for (const who of [writer, client]) {
    await expect(who.getObject(plain)).rejects.toMatchObject(DENIED);
  }

  const restored = await client.getObject({ ...backup, VersionId });
  expect(await restored.Body.transformToString()).toBe("good");
  expect((await client.headObject(backup)).Expiration).toContain("retention");
  const { Rules } = await client.getBucketLifecycleConfiguration({ Bucket });
  expect(Rules).toMatchObject([
    {
      Status: "Enabled",
      AbortIncompleteMultipartUpload: { DaysAfterInitiation: 7 },
    },
    {
      Status: "Enabled",
      Expiration: { Days: 14 },
      NoncurrentVersionExpiration: { NoncurrentDays: 14 },
    },
  ]);
});

test("on Ceph, a browser uploads from the application's site, and from no other", async ({
  page,
  workspace,
}) => {
  const { client, settings } = await connectCeph(workspace);
  const Bucket = newName("uploads");
  const [ours, theirs] = [await startSite(), await startSite()];
  await workspace.api("PATCH", "/defaults", { prod: { origins: [ours] } });

  await begin(page, workspace, "Browser uploads", Bucket, "prod");
  await continueTo(page, "sites");
  await expect(page.getByText("from the prod defaults")).toBeVisible();
  await continueTo(page, "access");
  await deploy(page, Bucket);

  const { files } = await workspace.api("GET", `/deployments/${Bucket}`);
  const { text } = files.find(({ name }) => name === "upload.mjs");
  async function uploadFrom(site, key) {
    const url = await signUpload(
      client,
      `${settings.endpoint}/${Bucket}/${key}`,
    );
    await page.goto(site);
    await page.evaluate(
      async ([code, url]) => {
        const { upload } = await import(code);
        await upload(url, new File(["a photo"], "a", { type: "image/png" }));
      },
      [`data:text/javascript,${encodeURIComponent(text)}`, url],
    );
  }

  await uploadFrom(ours, "welcome");
  await expect(uploadFrom(theirs, "refused")).rejects.toThrow(
    "Failed to fetch",
  );
  const { Contents } = await client.listObjectsV2({ Bucket });
  expect(Contents).toMatchObject([{ Key: "welcome", Size: 7 }]);
  const { Rules } = await client.getBucketLifecycleConfiguration({ Bucket });
  expect(Rules[0].AbortIncompleteMultipartUpload).toEqual({
    DaysAfterInitiation: 1,
  });
});

test("on Ganesha, an NFS client reads and writes as the networks say", async ({
  page,
  workspace,
}) => {
  const nfs = await launchGanesha();
  try {
    const { settings } = nfs;
    const connection = { name: "real", provider: "ganesha", settings };
    await workspace.api("POST", "/connections", connection);

    await begin(page, workspace, "Team file shares", "media");
    await continueTo(page, "shares");
    await enter(page, "Shares", "docs");
    await continueTo(page, "access");
    await enter(page, "Networks that may read and write", "127.0.0.0/24");
    await deploy(page, "media");
    await expect(
      page.getByText(`port=${nfs.port}' 127.0.0.1:/docs /mnt/docs`),
    ).toBeVisible();

    const access = () => Promise.all(["/media", "/docs"].map(nfs.access));
    expect(await access()).toEqual(["rw", "rw"]);

    const writers = ["10.0.1.0/24"];
    for (const [readers, expected] of [
      [["127.0.0.1/32"], "ro"],
      [["10.0.2.0/24"], "none"],
    ]) {
      const answers = { writers, readers };
      await workspace.api("POST", "/deployments/media/runs", { answers });
      await expect
        .poll(() => workspace.api("GET", "/deployments/media"))
        .toMatchObject({ state: "succeeded" });
      expect(await access()).toEqual([expected, expected]);
    }
  } finally {
    await nfs.remove();
  }
});
