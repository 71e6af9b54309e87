import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import type { JsonObject } from "@/lib/patch/json";
import { applyMergePatch } from "@/lib/patch/merge-patch";
import { serve } from "./api-server";
import { Cluster } from "./cluster";
import { faultyReply, Traps, type Fault, type Match } from "./faults";
import { kinds } from "./kinds";
import { defaultOptions, type FakeNineOptions } from "./options";
import {
  readRequest,
  TOKEN_PATH,
  type NineReply,
  type NineRequest,
} from "./request";
import { Refusal } from "./status";
import { Tokens } from "./tokens";

export type FakeNine = Awaited<ReturnType<typeof startFakeNine>>;

/** Nine's API server and token endpoint, on a free loopback port. */
export async function startFakeNine(given: Partial<FakeNineOptions> = {}) {
  const options = { ...defaultOptions(), ...given };
  const cluster = new Cluster(options);
  const tokens = new Tokens();
  const requests: (NineRequest & { status?: number })[] = [];
  const callbacks = new Traps<() => unknown>();
  const faults = new Traps<Fault>();

  function answer(request: NineRequest): NineReply {
    if (request.path === TOKEN_PATH) {
      return tokens.grant(request, options);
    }
    try {
      if (!tokens.accepts(request)) throw new Refusal(401, "Unauthorized");
      return serve(cluster, request);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { status: error.code, body: error.status };
    }
  }

  const server = http.createServer(async (incoming, response) => {
    // A client may be killed halfway through its request.
    const request = await readRequest(incoming).catch(() => undefined);
    if (!request) return response.destroy();

    requests.push(request);
    for (const callback of callbacks.sprungBy(request)) await callback();
    const [fault] = faults.sprungBy(request);
    if (fault?.afterWriting) answer(request);
    if (fault?.type === "hang") return undefined;
    if (fault?.type === "reset") return incoming.socket.resetAndDestroy();

    const reply = fault ? faultyReply(fault) : answer(request);
    const { status, headers, body } = reply;
    Object.assign(request, { status });
    return response
      .writeHead(status, { "content-type": "application/json", ...headers })
      .end(typeof body === "string" ? body : JSON.stringify(body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  // Only a pipe's address is a string.
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  return {
    url,
    /** Ready for a `nine` connection. */
    settings: {
      baseUrl: url,
      tokenUrl: url + TOKEN_PATH,
      project: options.project,
      clientId: tokens.clientId,
      clientSecret: tokens.clientSecret,
    },
    staticToken: tokens.staticToken,
    /** May be changed while the server runs. */
    options,
    /** Every request that arrived, with the status of its answer. */
    requests,
    cluster,

    /** Adds an object that is ready. `rest` may hold `metadata` and `spec`. */
    add(
      plural: string,
      name: string,
      forProvider: JsonObject,
      rest: JsonObject = {},
    ) {
      const content = applyMergePatch(rest, { spec: { forProvider } });
      cluster.reconcile(plural, cluster.put(plural, name, content));
    },

    /** Someone else's merge patch on `spec.forProvider`. Any field is kept. */
    edit(plural: string, name: string, forProvider: JsonObject) {
      cluster.require(plural, name);
      cluster.put(plural, name, { spec: { forProvider } });
    },

    /** A merge patch on the `config` of the default project's ProjectConfig. */
    configureOrganization(config: JsonObject) {
      const patch = { spec: { forProvider: { config } } };
      cluster.home.put("projectconfigs", options.organization, patch);
    },

    /** What the builds of an application find in its `.deploio.yaml`. */
    commit(application: string, config: JsonObject) {
      cluster.repositories.set(application, config);
    },

    /** A merge patch on `status`, which stands until the next reconciliation. */
    report(plural: string, name: string, status: JsonObject) {
      const object = cluster.require(plural, name);
      object.status = applyMergePatch(object.status, status);
      cluster.touch(object);
    },

    remove: (plural: string, name: string) => cluster.drop(plural, name),

    object: (plural: string, name: string) =>
      structuredClone(cluster.find(plural, name)),

    forProvider: (plural: string, name: string) =>
      structuredClone(cluster.find(plural, name)?.spec.forProvider),

    /** A Secret's values in the clear. */
    secret: (name: string) => cluster.secret(name),

    setSecret: (name: string, values: Record<string, string>) =>
      cluster.setSecret(name, values),

    /** Gives the controllers a turn at every object. */
    settle() {
      for (const { plural } of kinds) {
        for (const one of cluster.all(plural)) cluster.reconcile(plural, one);
      }
    },

    expireTokens: () => tokens.expireAll(),

    /** Makes the next matching request go wrong. */
    fail: (match: Match, fault: Fault) => faults.add(match, fault),

    clearFaults: () => faults.clear(),

    /** Runs, and awaits, a callback before the next matching request. */
    before: (match: Match, callback: () => unknown) =>
      callbacks.add(match, callback),

    async close() {
      server.close();
      server.closeAllConnections();
      await once(server, "close");
    },
  };
}
