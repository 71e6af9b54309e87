import * as z from "zod";
import { UPCLOUD_API, type UpcloudSettings } from "@/forms/connections/upcloud";
import { equal, type Json } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import { guardedRequest, type Network } from "../network/request";
import { ProviderError } from "../provider-error";
import { explain, isMissing, unreadable, type Exchange } from "./failure";

export type Method = "GET" | "POST" | "PUT" | "PATCH" | "DELETE";

export interface Call {
  /** The segments after `/1.3`, not yet encoded. */
  path: string[];
  query?: Record<string, string | undefined>;
  body?: Json;
  /** Completes "Formwork could not …": "create the share `media`". */
  purpose: string;
  /** Where a path into `body` is in the step's `to`. By default, the same. */
  locate?: (path: Path) => Path | undefined;
}

/** The most that UpCloud gives at once. Unasked, it gives 10. */
const PAGE_SIZE = 100;
const MAX_PAGES = 1000;

/** The API's address, whether or not the given one ends in `/1.3` or `/`. */
export function baseUrlOf({ baseUrl = UPCLOUD_API }: UpcloudSettings): URL {
  const url = new URL(baseUrl);
  const prefix = url.pathname.replace(/\/+$/, "").replace(/\/1\.3$/, "");
  url.pathname = `${prefix}/1.3`;
  return url;
}

export type Api = ReturnType<typeof createApi>;

/** Every method makes single attempts, and throws `ProviderError`. */
export function createApi(settings: UpcloudSettings, network: Network) {
  const { token, username, password } = settings;
  const basic = Buffer.from(`${username}:${password}`).toString("base64");
  const authorization = token ? `Bearer ${token}` : `Basic ${basic}`;
  const secrets = token ? [token] : [basic, password ?? basic];

  async function perform(method: Method, call: Call): Promise<Exchange> {
    const url = urlOf(baseUrlOf(settings), call);
    const body = JSON.stringify(call.body);
    const headers = {
      authorization,
      accept: "application/json",
      "content-type": "application/json",
      "user-agent": "Formwork",
    };
    const reply = await guardedRequest({ url, method, headers, body }, network);
    const exchange = { method, host: url.host, call, reply };
    if (reply.status >= 200 && reply.status < 300) return exchange;
    throw explain(exchange, { secrets, usesToken: token !== undefined });
  }

  async function get<T>(call: Call, answer: z.ZodType<T>): Promise<T> {
    return parse(await perform("GET", call), answer);
  }

  /** A write. Give `answer` to read what it returns. */
  function send(method: Method, call: Call): Promise<void>;
  function send<T>(
    method: Method,
    call: Call,
    answer: z.ZodType<T>,
  ): Promise<T>;
  async function send(method: Method, call: Call, answer?: z.ZodType) {
    const exchange = await perform(method, call);
    if (answer) return parse(exchange, answer);
    // A proxy's web page is no acknowledgement.
    if (exchange.reply.body.trim() !== "") parse(exchange, z.unknown());
    return undefined;
  }

  return {
    get,
    send,

    /** Nothing if UpCloud says that there is no such thing. */
    find: <T>(call: Call, answer: z.ZodType<T>) =>
      get(call, answer).catch(unlessMissing),

    /** Deletes something, which may be gone already. */
    remove: (call: Call) => send("DELETE", call).catch(unlessMissing),

    /** Every item of a paged list. */
    async all<T>(call: Call, item: z.ZodType<T>): Promise<T[]> {
      const items: T[] = [];
      let previous: Json | undefined;
      for (let pages = 0; pages < MAX_PAGES; pages++) {
        const paging = { limit: `${PAGE_SIZE}`, offset: `${items.length}` };
        const query = { ...call.query, ...paging };
        const exchange = await perform("GET", { ...call, query });
        const page = parse(exchange, z.array(item));

        // A list that is not paged gives everything, whatever the offset.
        const raw: Json = JSON.parse(exchange.reply.body);
        if (page.length === 0 || equal(raw, previous)) return items;
        previous = raw;
        items.push(...page);

        const total = Number(exchange.reply.headers["upcloud-total-count"]);
        if (page.length !== PAGE_SIZE && !(items.length < total)) return items;
      }
      const message = `Formwork could not ${call.purpose}: the list had not ended after ${MAX_PAGES} pages. Check the connection's API address.`;
      throw new ProviderError("host", message);
    },
  };
}

function unlessMissing(error: unknown): undefined {
  if (!isMissing(error)) throw error;
  return undefined;
}

function urlOf(base: URL, { path, query = {}, purpose }: Call): URL {
  // Even encoded, these would address the parent, and deleting would delete it.
  const climbing = path.find((segment) => /^\.{0,2}$/.test(segment));
  if (climbing !== undefined) {
    const name = climbing === "" ? "an empty name" : literal(climbing);
    const message = `Formwork could not ${purpose}: UpCloud's API cannot address ${name}. Use another name.`;
    throw new ProviderError("refused", message);
  }

  const url = new URL(base);
  for (const segment of path) {
    url.pathname += `/${encodeURIComponent(Buffer.from(segment).toString())}`;
  }
  for (const [key, value] of Object.entries(query)) {
    if (value !== undefined) url.searchParams.set(key, value);
  }
  return url;
}

function parse<T>(exchange: Exchange, answer: z.ZodType<T>): T {
  let body: unknown;
  try {
    body = JSON.parse(exchange.reply.body);
  } catch {
    throw unreadable(exchange);
  }
  const result = answer.safeParse(body);
  if (result.success) return result.data;
  throw unreadable(exchange, result.error.issues[0]?.path.map(String));
}
