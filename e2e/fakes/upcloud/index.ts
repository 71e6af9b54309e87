import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { accountRoutes, createCore } from "./account";
import { answer, refusalReply } from "./answer";
import { Traps, type Fault, type Match } from "./faults";
import { fileStoragePart } from "./file-storage";
import { permissionsPart } from "./permissions";
import { createObjectStorage } from "./object-storage";
import { Refusal, type Reply, type UpcloudRequest } from "./route";

export type FakeUpcloud = Awaited<ReturnType<typeof startFakeUpcloud>>;

/** A strict, stateful UpCloud API on a free loopback port. */
export async function startFakeUpcloud() {
  const core = createCore();
  /** Each has its `routes`, and whatever a test needs to seed and edit it. */
  const parts = {
    account: { routes: accountRoutes(core) },
    fileStorage: fileStoragePart(core),
    objectStorage: createObjectStorage(core),
    permissions: permissionsPart(core),
  };
  const routes = Object.values(parts).flatMap((part) => part.routes);

  const requests: UpcloudRequest[] = [];
  const writes: string[] = [];
  const callbacks = new Traps<() => unknown>();
  const faults = new Traps<Fault>();

  function carryOut(request: UpcloudRequest): Reply {
    const reply = answer(core, routes, request);
    if (request.method !== "GET" && reply.status < 300) {
      writes.push(`${request.method} ${request.path}`);
    }
    return reply;
  }

  const server = http.createServer(async (incoming, response) => {
    // A client may be killed halfway through its request.
    const request = await readRequest(incoming).catch(() => undefined);
    if (!request) return response.destroy();

    requests.push(request);
    for (const callback of callbacks.sprungBy(request)) await callback();
    const [fault] = faults.sprungBy(request);
    if (!fault) return send(response, carryOut(request));

    if (fault.afterWriting) carryOut(request);
    switch (fault.type) {
      case "hang":
        return undefined;
      case "reset":
        return incoming.socket.resetAndDestroy();
      case "garbage":
        return response
          .writeHead(fault.status ?? 200, { "content-type": "text/html" })
          .end(fault.body ?? "<html><body>Welcome</body></html>");
      case "error":
        return send(response, errorReply(request, fault));
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  // Only a pipe's address is a string.
  const { port } = server.address() as AddressInfo;
  const url = `http://127.0.0.1:${port}`;

  return {
    ...core,
    ...parts,
    url,
    /** Ready for an `upcloud` connection, as the main account. */
    settings: { baseUrl: `${url}/1.3`, token: core.main.token },
    /** Every request that arrived, refused or not. */
    requests,
    /** The writes that took effect, as "POST /path", oldest first. */
    writes,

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

    async close() {
      server.close();
      server.closeAllConnections();
      await once(server, "close");
    },
  };
}

async function readRequest(
  incoming: http.IncomingMessage,
): Promise<UpcloudRequest> {
  const { pathname, searchParams } = new URL(`http://fake${incoming.url}`);
  const sent = await text(incoming);
  return {
    method: incoming.method ?? "",
    // Outside the API's version, no route fits.
    path: /^\/1\.3(\/.*)$/.exec(pathname)?.[1] ?? `outside:${pathname}`,
    query: searchParams,
    headers: incoming.headers,
    body: sent === "" ? undefined : jsonOrText(sent),
  };
}

function jsonOrText(sent: string): unknown {
  try {
    return JSON.parse(sent);
  } catch {
    return sent;
  }
}

function errorReply(request: UpcloudRequest, fault: Fault & { type: "error" }) {
  const { status, code = "GENERAL_FAILURE", params, retryAfter } = fault;
  const message = fault.message ?? http.STATUS_CODES[status] ?? "Failure";
  const refusal = new Refusal(status, code, message, params);
  const reply = refusalReply(request, refusal);
  if (retryAfter === undefined) return reply;
  const headers = { ...reply.headers, "retry-after": String(retryAfter) };
  return { ...reply, headers };
}

function send(response: http.ServerResponse, { status, headers, body }: Reply) {
  const type = body !== undefined && { "content-type": "application/json" };
  return response
    .writeHead(status, { ...type, ...headers })
    .end(JSON.stringify(body));
}
