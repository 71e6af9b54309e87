import { once } from "node:events";
import { createServer, request } from "node:http";
import type { AddressInfo } from "node:net";

const DENIAL =
  "<Error><Code>AccessDenied</Code><Message>Injected</Message></Error>";

/** Stands on loopback before an S3 server, and refuses the writes it is told to. */
export async function startFailingProxy(
  endpoint: string,
  refuses: () => boolean,
) {
  const { hostname, port } = new URL(endpoint);
  const server = createServer((incoming, outgoing) => {
    const { method = "", url: path, headers } = incoming;
    if (!["GET", "HEAD"].includes(method) && refuses()) {
      incoming.resume();
      outgoing.writeHead(403, { "content-type": "application/xml" });
      return void outgoing.end(DENIAL);
    }
    // The signature covers the Host header, so that goes on as it came.
    const onward = request({ hostname, port, method, path, headers });
    onward.on("response", (reply) =>
      reply.pipe(outgoing.writeHead(reply.statusCode ?? 502, reply.headers)),
    );
    onward.on("error", (error) => outgoing.destroy(error));
    incoming.pipe(onward);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  return {
    endpoint: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
