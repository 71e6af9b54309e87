import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";

/** A shell script in place of `nickel` or `kcl`. It evaluates nothing. */
export async function standIn(name: string, script: string) {
  const folder = await mkdtemp(path.join(tmpdir(), "formwork-stand-in-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  const file = path.join(folder, name);
  await writeFile(file, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return { folder, file };
}
