import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";

/** The feature-flag service of docs/guides/add-a-provider.md, on loopback. */
export async function startFlagpole() {
  const state = {
    token: "the-first-flagpole-token",
    apps: new Map(),
    writes: 0,
    /** While set, it is the reason for refusing to write flags. */
    freeze: undefined as string | undefined,
  };

  function answer(method: string, url: string, body: string) {
    const [, root, id, part = ""] = url.split("/").map(decodeURIComponent);
    const app = state.apps.get(id);
    if (root !== "apps") return [404];
    if (id === undefined) {
      return method === "GET" ? [200, [...state.apps.keys()]] : [405];
    }
    if (method !== "GET") state.writes++;
    if (!app && (method !== "PUT" || part)) return [404];

    switch (`${method} /${part}`) {
      case "GET /":
        return [200, app];
      case "GET /status":
        return [200, { clients: 3 }];
      case "PUT /":
        state.apps.set(id, JSON.parse(body));
        return [200];
      case "PUT /flags":
        if (state.freeze) return [423, state.freeze];
        app.flags = JSON.parse(body);
        return [200];
      case "DELETE /":
        state.apps.delete(id);
        return [200];
      default:
        return [405];
    }
  }

  const server = createServer(async (request, response) => {
    const [status, body = {}] =
      request.headers.authorization === `Bearer ${state.token}`
        ? answer(request.method, request.url, await text(request))
        : [401];
    response.writeHead(status).end(JSON.stringify(body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  // A server that listens on a port has this kind of address.
  const { port } = server.address() as AddressInfo;

  return Object.assign(state, {
    settings: { endpoint: `http://127.0.0.1:${port}`, token: state.token },
    close() {
      server.closeAllConnections();
      server.close();
    },
  });
}
