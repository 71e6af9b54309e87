import { once } from "node:events";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";

export interface Received {
  path: string | undefined;
  headers: Record<string, string>;
  body: string;
}

/** Takes webhooks on loopback, and answers 204 once `answers` have run out. */
export async function startReceiver() {
  const received: Received[] = [];
  const answers: ((response: ServerResponse) => unknown)[] = [];

  const server = createServer(async (request, response) => {
    const body = await text(request);
    const headers = Object.fromEntries(
      Object.entries(request.headers).map(([key, value]) => [
        key,
        String(value),
      ]),
    );
    received.push({ path: request.url, headers, body });
    const answer = answers.shift();
    if (answer) answer(response);
    else response.writeHead(204).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  // A server that listens on a port has this kind of address.
  const { port } = server.address() as AddressInfo;

  return {
    origin: `http://127.0.0.1:${port}`,
    received,
    /** Sets the answer to one coming request. */
    answer(status: number, headers: Record<string, string> = {}) {
      answers.push((response) => response.writeHead(status, headers).end());
    },
    /** Leaves one coming request unanswered, and gives its response. */
    hold: () => new Promise<ServerResponse>((resolve) => answers.push(resolve)),
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
