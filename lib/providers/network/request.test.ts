import { execFileSync } from "node:child_process";
import { once } from "node:events";
import http from "node:http";
import https from "node:https";
import net from "node:net";
import { expect, it, onTestFinished } from "vitest";
import { guardedRequest } from "./request";

const loopback = async () => [{ address: "127.0.0.1", family: 4 }];

async function listen(server) {
  const sockets = [];
  server.on("connection", (socket) => {
    sockets.push(socket.on("error", () => {}));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    sockets.forEach((socket) => socket.destroy());
    server.close();
  });
  return { port: server.address().port, sockets };
}

const serve = (handler) => listen(http.createServer(handler));

const request = (url, method = "GET", network = {}) =>
  guardedRequest(
    { url: new URL(url), method },
    { allowPrivate: true, resolve: loopback, ...network },
  );

const failure = (reason, words, details = {}) => ({
  reason,
  message: expect.stringContaining(words),
  details,
});

it("connects to the address that the guard resolved, and hangs up afterwards", async () => {
  const { port, sockets } = await serve((_, response) => response.end("hello"));
  const reply = await request(`http://store.test:${port}`);
  expect([reply.status, reply.body]).toEqual([200, "hello"]);
  await expect.poll(() => sockets[0].destroyed, { timeout: 30_000 }).toBe(true);
});

it.each(["http://127.0.0.1", "http://store.test", "https://store.test"])(
  "opens no connection to loopback as %s without an administrator",
  async (origin) => {
    const { port, sockets } = await serve((_, response) => response.end());
    await expect(
      request(`${origin}:${port}`, "GET", { allowPrivate: false }),
    ).rejects.toMatchObject({ reason: "forbidden-address" });
    expect(sockets).toEqual([]);
  },
);

it("does not follow a redirect", async () => {
  const target = await serve((_, response) => response.end());
  const { port } = await serve((_, response) => {
    const location = `http://127.0.0.1:${target.port}`;
    response.writeHead(307, { location }).end();
  });
  expect((await request(`http://127.0.0.1:${port}`)).status).toBe(307);
  expect(target.sockets).toEqual([]);
});

it("gives up on a name that never resolves, knowing that nothing was written", async () => {
  const network = { resolve: () => new Promise(() => {}), connectTimeout: 20 };
  const error = await request("http://store.test", "PUT", network).catch(
    (error) => error,
  );
  expect(error).toMatchObject(failure("host", "in time"));
  expect(error.details.unclear).toBeFalsy();
});

it("gives up on an answer that never ends", async () => {
  const { port } = await serve((_, response) => response.write("<"));
  await expect(
    request(`http://127.0.0.1:${port}`, "PUT", { answerTimeout: 50 }),
  ).rejects.toMatchObject(failure("unavailable", "in time", { unclear: true }));
});

it.each([
  ["GET", false],
  ["DELETE", true],
])(
  "knows whether a %s that was cut off is unclear",
  async (method, unclear) => {
    const { port } = await serve((_, response) => {
      response.writeHead(200, { "content-length": 100 });
      response.write("half", () => response.destroy());
    });
    await expect(
      request(`http://127.0.0.1:${port}`, method),
    ).rejects.toMatchObject(failure("unavailable", "closed", { unclear }));
  },
);

it("stops reading an enormous answer", async () => {
  const { port } = await serve((_, response) =>
    response.end(Buffer.alloc(17 * 1024 * 1024)),
  );
  await expect(request(`http://127.0.0.1:${port}`)).rejects.toMatchObject(
    failure("host", "too large"),
  );
});

it("says so when the port does not speak HTTP", async () => {
  const { port } = await listen(
    net.createServer((socket) => socket.write("SSH-2.0-Server\r\n")),
  );
  await expect(request(`http://127.0.0.1:${port}`)).rejects.toMatchObject(
    failure("host", "other than HTTP"),
  );
});

it("says how to trust a certificate from a private authority", async () => {
  const pem = execFileSync(
    "openssl",
    "req -x509 -newkey rsa:2048 -nodes -keyout - -subj /CN=store.test".split(
      " ",
    ),
    { stdio: "pipe" },
  );
  const { port } = await listen(https.createServer({ key: pem, cert: pem }));
  await expect(request(`https://store.test:${port}`)).rejects.toMatchObject(
    failure("host", "NODE_EXTRA_CA_CERTS"),
  );
});
