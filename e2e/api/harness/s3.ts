import { startFakeS3 } from "@/e2e/fakes/s3";
import type { Configuration } from "@/e2e/fakes/s3/documents";
import type { Match } from "@/e2e/fakes/s3/faults";
import type { FakeS3Options } from "@/e2e/fakes/s3/options";
import { addResource, openServers, succeeds, unique, type Client } from ".";

/** A fake S3 server, which lasts until the test file ends. */
export async function startS3(options?: FakeS3Options) {
  const s3 = await startFakeS3(options);
  openServers.push(s3);
  return s3;
}

export async function addConnection(workspace: Client, settings: object) {
  const request = { name: unique("s3"), provider: "s3", settings };
  await succeeds(workspace.post("/connections", request));
  return request.name;
}

/** An adopted bucket on a server of its own, so tests can run side by side. */
export async function adoptBucket(
  workspace: Client,
  configuration: Configuration = {},
  options?: FakeS3Options,
) {
  const s3 = await startS3(options);
  const name = unique("bucket");
  s3.addBucket(name, configuration);
  const connection = await addConnection(workspace, s3.settings);
  const bucket = await addResource(workspace, {
    name,
    connection,
    adopt: name,
  });
  return {
    s3,
    connection,
    bucket,
    live: () => s3.configuration(name),
    editOutside: (parts: Configuration) => s3.edit(name, parts),
  };
}

export const DENIED = {
  type: "error",
  status: 403,
  code: "AccessDenied",
} as const;

export const put = (part: Match["part"], more?: Match): Match => ({
  method: "PUT",
  part,
  ...more,
});
