import { expect } from "vitest";
import { API_ROOT, handleApi } from "@/lib/server/api/handle";
import { routes } from "@/lib/server/api/routes";
import { problemSchema } from "@/lib/server/problem";
import { settings } from "@/lib/server/settings";

type HeaderMap = Record<string, string>;

export type Client = ReturnType<typeof client>;
export type Reply = Awaited<ReturnType<typeof call>>;

/** Calls the API in this process. Text and bytes are sent as they are. */
export function client(headers: HeaderMap = {}, prefix = "") {
  const method =
    (name: string) =>
    (path = "", body?: unknown) =>
      call(name, prefix + path, headers, body);
  return {
    get: method("GET"),
    head: method("HEAD"),
    post: method("POST"),
    put: method("PUT"),
    patch: method("PATCH"),
    delete: method("DELETE"),
    /** The same caller, with paths relative to `path`. */
    at: (path: string) => client(headers, prefix + path),
    with: (more: HeaderMap) => client({ ...headers, ...more }, prefix),
  };
}

export const withToken = (token: string) =>
  client({ authorization: `Bearer ${token}` });

/** A browser on one of Formwork's pages, holding the cookies of `reply`. */
export function browserAfter({ headers }: Reply) {
  const cookies = headers.getSetCookie().map((line) => line.split(";")[0]);
  return client({ cookie: cookies.join("; "), origin: settings().origin });
}

async function call(
  method: string,
  path: string,
  headers: HeaderMap,
  body: unknown,
) {
  const raw = typeof body === "string" || body instanceof Blob;
  const request = new Request(settings().origin + API_ROOT + path, {
    method,
    headers: { "content-type": "application/json", ...headers },
    body: raw ? body : JSON.stringify(body),
  });
  const response = await handleApi(request);
  // Unlike `response.text()`, this keeps a download's byte-order mark.
  const text = Buffer.from(await response.arrayBuffer()).toString();
  const isBytes =
    response.headers.get("content-type") === "application/octet-stream";
  const reply = {
    status: response.status,
    headers: response.headers,
    text,
    body: text && !isBytes ? JSON.parse(text) : undefined,
  };
  checkContract(request, reply);
  return reply;
}

/** Every answer in every test must be what the API's description promises. */
function checkContract(
  { method, url }: Request,
  reply: { status: number; headers: Headers; body: unknown },
) {
  const { status, headers, body } = reply;
  const { pathname } = new URL(url);
  const label = `${method} ${pathname} answered ${status}`;
  expect(headers.get("cache-control"), label).toBe("no-store");

  if (status >= 400) {
    expect(status, label).not.toBe(500);
    expect(headers.get("content-type"), label).toBe("application/problem+json");
    expect(problemSchema.parse(body).status, label).toBe(status);
    return;
  }
  const route = routes.find(
    (route) =>
      route.method === method.replace("HEAD", "GET") &&
      new RegExp(`^${API_ROOT}${route.path.replace(/{\w+}/g, "[^/]+")}$`).test(
        pathname,
      ),
  );
  const schema = route?.responses[status];
  expect(schema, `${label}, which it does not declare`).toBeDefined();
  // Parsing drops undeclared members, so this also catches a leaked column.
  expect(body, label).toEqual(schema?.parse(body));
}
