/** Holds the fake to exchanges that were recorded with the real API. */
import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { expect } from "vitest";
import { getAt } from "@/lib/patch/path";
import { isObject, type Json, type Slot } from "@/lib/patch/json";
import type { FakeUpcloud } from ".";
import type { Method } from "./route";

export interface Exchange {
  method: Method;
  /** With `/1.3` and any query. */
  path: string;
  request: Json;
  status: number;
  headers: Record<string, string>;
  response: Json;
}

export interface Replay {
  /** Members whose values the fake need not repeat, besides times and IDs. */
  loose?: string[];
  /** Members that UpCloud has added since, which the fake may have too. */
  newer?: string[];
  /** Runs before each exchange, to seed the fake or to let time pass. */
  before?(fake: FakeUpcloud, exchange: Exchange): void;
  /** Lets a little time pass, while a read does not yet give what it should. */
  advance?(fake: FakeUpcloud): void;
}

const LOOSE = ["created_at", "updated_at", "correlation_id"];
const MAX_ADVANCES = 20;

export function readRecording(file: string): Exchange[] {
  const lines = readFileSync(file, "utf8").trim().split("\n");
  return lines.map((line) => JSON.parse(line));
}

/** Sends each recorded request to the fake, and expects the recorded answer. */
export async function replay(
  fake: FakeUpcloud,
  exchanges: Exchange[],
  { loose = [], newer = [], before, advance }: Replay,
) {
  /** The fake's UUIDs, by the recorded ones. */
  const ids = new Map<string, string>();
  const comparable = ({ status, headers, response }: Answer) => ({
    status,
    headers,
    response: masked(without(response, newer), [...LOOSE, ...loose]),
  });

  for (const recorded of exchanges) {
    before?.(fake, recorded);
    if (standsIn(fake, recorded)) continue;

    const ask = () => send(fake, withIds(recorded, ids));
    const expected = () => {
      const { headers, ...rest } = withIds(recorded, ids);
      return comparable({ ...rest, headers: pick(headers, headers) });
    };
    let answer = await ask();
    const [theirs, ours] = [recorded, answer].map(({ response }) =>
      getAt(response, ["uuid"]),
    );
    if (recorded.status === 201 && theirs && ours) {
      ids.set(String(theirs), String(ours));
    }

    const patience = advance && recorded.method === "GET" ? MAX_ADVANCES : 0;
    for (let i = 0; i < patience; i++) {
      if (isDeepStrictEqual(comparable(answer), expected())) break;
      advance?.(fake);
      answer = await ask();
    }
    const where = `${recorded.method} ${recorded.path}`;
    expect(comparable(answer), where).toEqual(expected());
  }
}

type Answer = Pick<Exchange, "status" | "headers" | "response">;

async function send(fake: FakeUpcloud, exchange: Exchange): Promise<Answer> {
  const { method, path, request } = exchange;
  const reply = await fetch(fake.url + path, {
    method,
    headers: {
      authorization: `Bearer ${fake.settings.token}`,
      accept: "application/json",
      "content-type": "application/json",
    },
    body: request === null ? undefined : JSON.stringify(request),
  });
  return {
    status: reply.status,
    headers: pick(Object.fromEntries(reply.headers), exchange.headers),
    response: JSON.parse((await reply.text()) || "null"),
  };
}

/** The headers that were recorded, without any character set. */
function pick(headers: Answer["headers"], recorded: Answer["headers"]) {
  const lookup = new Headers(headers);
  const values = Object.keys(recorded).map((name) => [
    name,
    lookup.get(name)?.replace(/;.*/, ""),
  ]);
  return Object.fromEntries(values);
}

/** Formwork writes no networks or routers, so the fake is only told of them. */
function standsIn(fake: FakeUpcloud, { method, path, response }: Exchange) {
  if (method === "GET" || !/^\/1\.3\/(network|router)\b/.test(path)) {
    return false;
  }
  const text = (...keys: (string | number)[]) =>
    String(getAt(response, ["network", ...keys]));
  if (getAt(response, ["network"])) {
    const address = text("ip_networks", "ip_network", 0, "address");
    const [uuid, name, zone] = [text("uuid"), text("name"), text("zone")];
    fake.addNetwork({ uuid, name, zone, address });
  }
  return true;
}

/** ARNs hold a UUID without its hyphens. */
function withIds(exchange: Exchange, ids: Map<string, string>): Exchange {
  const bare = (id: string) => id.replaceAll("-", "");
  let text = JSON.stringify(exchange);
  for (const [theirs, ours] of ids) {
    text = text.replaceAll(theirs, ours).replaceAll(bare(theirs), bare(ours));
  }
  return JSON.parse(text);
}

function without(value: Json, keys: string[]): Json {
  if (!isObject(value)) return value;
  const members = Object.entries(value).filter(([key]) => !keys.includes(key));
  return Object.fromEntries(members);
}

/** Loose members must be there, and of the same type. */
function masked(value: Slot, loose: string[]): Slot {
  if (Array.isArray(value)) return value.map((v) => masked(v, loose) ?? null);
  if (!isObject(value)) return value;
  const members = Object.entries(value).map(([key, member]) => [
    key,
    loose.includes(key) ? typeof member : masked(member, loose),
  ]);
  return Object.fromEntries(members);
}
