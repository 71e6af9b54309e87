import { setTimeout as sleep } from "node:timers/promises";
import * as z from "zod";
import { objectName } from "@/forms/account/names";
import { keyPairSchema, type KeyPair } from "@/lib/providers/access-keys";
import { literal } from "@/lib/schema/describe";
import {
  createConnection,
  findConnection,
  testNewConnection,
  type Connection,
} from "../connections/connections";
import { checkSettings } from "../connections/settings";
import { logFault } from "../log";
import { fieldProblem, Problem } from "../problem";
import type { Opened } from "./capability";
import { findKey, removeKey } from "./change-key";
import { createKey } from "./create-key";
import { chooseEndpoint } from "./endpoints";

const provider = "s3";

/** A new key may take a moment to reach the S3 servers. In milliseconds. */
const PAUSES = [250, 750, 2000, 4000];

const STAND_IN: KeyPair = { accessKeyId: "none", secretAccessKey: "none" };

export const connectRequestSchema = z.strictObject({
  name: objectName.describe("The new connection's."),
  user: z.string().min(1).max(256),
  endpoint: z.string().optional().describe("One of the service's own."),
  key: keyPairSchema
    .optional()
    .describe("One of the user's. Without it, a key is created."),
});

/** Turns a service and a key into an `s3` connection that is known to work. */
export async function connectService(
  opened: Opened<"accessKeys">,
  { name, user, key, ...choice }: z.infer<typeof connectRequestSchema>,
): Promise<Connection> {
  const { access } = opened;
  const { endpoint } = await chooseEndpoint(opened, choice.endpoint);
  const settingsWith = (pair: KeyPair) => ({
    service: "other",
    endpoint: endpoint.url,
    region: endpoint.region,
    forcePathStyle: true,
    ...pair,
  });

  async function save(pair: KeyPair, pauses: number[]): Promise<Connection> {
    const request = { name, provider, settings: settingsWith(pair) };
    const { ok, cause, message } = await testNewConnection(access, request);
    if (ok) return createConnection(access, request);

    const [pause, ...later] = pauses;
    if (cause !== "credentials" || pause === undefined) {
      const detail = `${message} No connection was added.`;
      throw new Problem("provider-failed", detail, { cause });
    }
    await sleep(pause);
    return save(pair, later);
  }

  // Whatever can be refused without a key is refused before one is made.
  if (await findConnection(access, name)) {
    const message = `A connection named "${name}" exists. Choose another name.`;
    throw fieldProblem("already-exists", "/name", message);
  }
  await checkSettings(access.user, provider, settingsWith(key ?? STAND_IN));

  if (key) {
    await findKey(opened, { user, accessKeyId: key.accessKeyId });
    return save(key, []);
  }

  const created = await createKey(opened, user);
  try {
    return await save(created, PAUSES);
  } catch (error) {
    const { accessKeyId } = created;
    const outcome = await removeKey(opened, { user, accessKeyId }).then(
      () => "The key that was created for it has been deleted.",
      () =>
        `The key that was created for it may still exist. Delete ${literal(accessKeyId)} of ${literal(user)}.`,
    );
    const { code, message, extensions } =
      error instanceof Problem
        ? error
        : new Problem("internal", logFault(error, "Connecting failed"));
    // Without `errors`, a form shows the whole of it rather than one field's part.
    throw new Problem(code, `${message} ${outcome}`, {
      cause: extensions.cause,
    });
  }
}
