import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";

const DENIED =
  "<Error><Code>AccessDenied</Code><Message>Access Denied</Message></Error>";

/** Stands in front of an S3 server on loopback, and counts writes. */
export async function startProxy(upstream: string) {
  const state = { writes: 0, refusedWrite: 0 };
  const { hostname, port } = new URL(upstream);

  const server = http.createServer((request, response) => {
    const { method = "", url: path, headers } = request;
    const writing = !["GET", "HEAD"].includes(method);
    if (writing && ++state.writes === state.refusedWrite) {
      request.resume();
      response
        .writeHead(403, { "content-type": "application/xml" })
        .end(DENIED);
      return;
    }
    // The Host header is signed, so it is passed on as it came.
    const onward = http.request(
      { hostname, port, method, path, headers, agent: false },
      (answer) => {
        response.writeHead(answer.statusCode ?? 502, answer.headers);
        answer.pipe(response);
      },
    );
    request.pipe(onward.on("error", () => response.destroy()));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  return {
    // Only a pipe's address is a string.
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close() {
      server.close();
      server.closeAllConnections();
    },
    writes: () => state.writes,
    refuseSecondWrite: () => (state.refusedWrite = state.writes + 2),
  };
}
