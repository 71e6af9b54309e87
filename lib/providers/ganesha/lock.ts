import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { ProviderError } from "../provider-error";

const PATIENCE = 60_000;

/**
 * Runs `work` while nothing else on this host does so for `path`. The lock is a
 * name among Linux's abstract sockets, which the kernel frees after a crash.
 */
export async function withLock<T>(path: string, work: () => Promise<T>) {
  if (process.platform !== "linux") {
    const message = "Formwork must run on the same Linux host as Ganesha.";
    throw new ProviderError("host", message);
  }
  const name = `\0formwork-${createHash("sha256").update(path).digest("hex")}`;
  const lock = await acquire(name);
  try {
    return await work();
  } finally {
    lock.close();
  }
}

async function acquire(name: string) {
  const start = performance.now();
  while (performance.now() - start < PATIENCE) {
    const lock = createServer((socket) => socket.destroy());
    try {
      await once(lock.listen({ path: name, exclusive: true }), "listening");
      return lock;
    } catch (error) {
      const code = error instanceof Error && "code" in error && error.code;
      if (code !== "EADDRINUSE") throw error;
    }
    await sleep(10 + Math.random() * 40);
  }
  const message = "Another change to the exports file is still running.";
  throw new ProviderError("unavailable", message);
}
