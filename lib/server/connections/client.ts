import path from "node:path";
import * as z from "zod";
import type { Client } from "@/lib/providers/provider";
import { ProviderError } from "@/lib/providers/provider-error";
import { onPostgres } from "../db/database";
import { settings } from "../settings";
import { thisHost } from "./host";
import { providerFor } from "./providers";
import type { CheckedSettings } from "./settings";
import { sharedFolders } from "./shared-folders";

export function connect(
  names: { workspace: string; connection: string },
  checked: CheckedSettings,
): Client {
  const root = `${names.workspace}/${names.connection}`;
  return providerFor(checked.provider).connect(checked.settings, {
    host: thisHost(),
    folder: path.join(settings().dataDir, "files", root),
    sharedFolders: onPostgres() ? sharedFolders(root) : undefined,
    allowPrivate: checked.allowPrivate,
  });
}

export const testResultSchema = z.object({
  ok: z.boolean(),
  cause: z
    .string()
    .optional()
    .describe("Such as `credentials`, `host` or `clock`."),
  message: z.string(),
});

export type TestResult = z.infer<typeof testResultSchema>;

export async function testClient(client: Client): Promise<TestResult> {
  try {
    return { ok: true, message: await client.test() };
  } catch (error) {
    if (!(error instanceof ProviderError)) throw error;
    return { ok: false, cause: error.reason, message: error.message };
  }
}
