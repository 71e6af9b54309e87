import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { answer } from "./answer";
import { Bucket } from "./bucket";
import type { Configuration } from "./documents";
import { Traps, type Fault, type Match } from "./faults";
import type { StoredObject } from "./listings";
import type { State } from "./operations";
import type { FakeS3Options } from "./options";
import { readRequest, type S3Request } from "./request";
import { ACCESS_KEY, SECRET_KEY } from "./signature";

export type FakeS3 = Awaited<ReturnType<typeof startFakeS3>>;

/** A strict, stateful S3 server on a free loopback port. */
export async function startFakeS3(options: FakeS3Options = {}) {
  const state: State = {
    options: { ...options },
    buckets: new Map(),
    writes: [],
  };
  const requests: S3Request[] = [];
  const callbacks = new Traps<() => unknown>();
  const faults = new Traps<Fault>();

  const server = http.createServer(async (incoming, response) => {
    // A client may be killed halfway through its request.
    const request = await readRequest(incoming).catch(() => undefined);
    if (!request) return response.destroy();

    requests.push(request);
    for (const callback of callbacks.sprungBy(request)) await callback();
    const reply = answer(state, request, faults.sprungBy(request)[0]);
    if (!reply) return incoming.socket.resetAndDestroy();

    const now = new Date(Date.now() + (state.options.clockOffset ?? 0));
    return response
      .writeHead(reply.status, {
        date: now.toUTCString(),
        "content-type": "application/xml",
        ...reply.headers,
      })
      .end(reply.body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  // Only a pipe's address is a string.
  const { port } = server.address() as AddressInfo;

  function bucket(name: string): Bucket {
    const found = state.buckets.get(name);
    if (!found) throw new Error(`The fake has no bucket named ${name}.`);
    return found;
  }

  return {
    /** Ready for an `s3` connection. */
    settings: {
      endpoint: `http://127.0.0.1:${port}`,
      region: options.region ?? "us-east-1",
      accessKeyId: ACCESS_KEY,
      secretAccessKey: SECRET_KEY,
      ...(options.sessionToken && { sessionToken: options.sessionToken }),
    },
    /** May be changed while the server runs. */
    options: state.options,
    /** The writes over HTTP that took effect, oldest first. */
    writes: state.writes,
    /** Every request that arrived, refused or not. */
    requests,

    addBucket(name: string, configuration: Configuration = {}) {
      state.buckets.set(name, new Bucket());
      bucket(name).set(configuration);
    },

    removeBucket(name: string) {
      state.buckets.delete(name);
    },

    /** Someone else's edit: replaces the given parts; `undefined` removes one. */
    edit(name: string, parts: Configuration) {
      bucket(name).set(parts);
    },

    /** What a bucket holds now, or nothing if there is no such bucket. */
    configuration(name: string): Configuration | undefined {
      return structuredClone(state.buckets.get(name)?.configuration);
    },

    addObjects(
      name: string,
      objects: (Partial<StoredObject> & { key: string })[],
    ) {
      for (const object of objects) {
        const defaults = { size: 0, lastModified: new Date() };
        bucket(name).objects.set(object.key, { ...defaults, ...object });
      }
    },

    /** Makes the next matching request go wrong. */
    fail(match: Match, fault: Fault) {
      faults.add(match, fault);
    },

    clearFaults() {
      faults.clear();
    },

    /** Runs, and awaits, a callback before the next matching request. */
    before(match: Match, callback: () => unknown) {
      callbacks.add(match, callback);
    },

    /** Keeps the next matching request waiting. Released, it is carried out. */
    hold(match: Match) {
      const reached = signal();
      const released = signal();
      callbacks.add(match, () => {
        reached.send();
        return released.sent;
      });
      return { reached: reached.sent, release: released.send };
    },

    async close() {
      server.close();
      server.closeAllConnections();
      await once(server, "close");
    },
  };
}

function signal() {
  let send = () => {};
  const sent = new Promise<void>((resolve) => (send = resolve));
  return { send, sent };
}
