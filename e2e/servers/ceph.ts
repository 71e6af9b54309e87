import { execFile } from "node:child_process";
import path from "node:path";
import { promisify } from "node:util";
import { S3 } from "@aws-sdk/client-s3";

const SCRIPT = path.join(import.meta.dirname, "ceph-s3");
const FOLDER = path.join(import.meta.dirname, "../../.cache/ceph");

const run = promisify(execFile);

/** Starts a real Ceph gateway on loopback, or finds the one that is running. */
export async function startCeph() {
  const port = process.env.CEPH_PORT || "17480";
  const { stdout } = await run(SCRIPT, ["start", FOLDER, port]);

  function printed(name: string): string {
    const value = new RegExp(`^export S3_${name}=(.+)$`, "m").exec(stdout)?.[1];
    if (!value) throw new Error(`ceph-s3 did not print S3_${name}.`);
    return value;
  }

  const settingsOf = (user: "" | "OTHER_") => ({
    endpoint: printed("ENDPOINT"),
    region: printed("REGION"),
    accessKeyId: printed(`${user}ACCESS_KEY`),
    secretAccessKey: printed(`${user}SECRET_KEY`),
  });

  return {
    /** Ready for an `s3` connection. */
    settings: settingsOf(""),
    /** The same user, through none of Formwork's code. */
    client: clientFor(settingsOf("")),
    /** Owns nothing, so it can do only what a bucket policy allows. */
    otherUser: {
      arn: printed("OTHER_USER_ARN"),
      client: clientFor(settingsOf("OTHER_")),
    },
  };
}

/** Stops the gateway, which discards its data. */
export async function stopCeph(): Promise<void> {
  await run(SCRIPT, ["stop", FOLDER]);
}

/** The AWS SDK for a server on loopback, through none of Formwork's code. */
export function clientFor({
  endpoint,
  region,
  ...credentials
}: Record<"endpoint" | "region" | "accessKeyId" | "secretAccessKey", string>) {
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = "true";
  return new S3({
    endpoint,
    region,
    credentials,
    forcePathStyle: true,
    defaultsMode: "standard",
    requestChecksumCalculation: "WHEN_REQUIRED",
    responseChecksumValidation: "WHEN_REQUIRED",
    requestHandler: { httpAgent: { keepAlive: false } },
  });
}
