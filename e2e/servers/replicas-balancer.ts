import { once } from "node:events";
import { connect, createServer, type AddressInfo, type Socket } from "node:net";
import { pipeline } from "node:stream";

/**
 * A load balancer on loopback. `backEnds` gives a request's ports in order of
 * preference, and the first that accepts the connection gets it.
 */
export async function startBalancer(backEnds: (head: string) => number[]) {
  const sockets = new Set<Socket>();

  async function forward(client: Socket, head: Buffer) {
    for (const port of backEnds(head.toString("latin1"))) {
      const replica = connect(port, "127.0.0.1");
      try {
        await once(replica, "connect");
      } catch {
        continue;
      }
      replica.write(head);
      return pipeline(client, replica, client, () => client.destroy());
    }
    client.destroy();
  }

  const server = createServer((client) => {
    sockets.add(client);
    client.on("error", () => client.destroy());
    client.once("data", (head) => forward(client.pause(), head));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async close() {
      for (const socket of sockets) socket.destroy();
      await once(server.close(), "close");
    },
  };
}
