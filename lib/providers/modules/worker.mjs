/** Runs one provider module, for thread.ts. Node loads this file unbundled. */
import { parentPort, workerData } from "node:worker_threads";

const { default: provider } = await import(workerData.url);

/** An error whose message is meant for users. */
class Failure extends Error {
  constructor(cause, message, details) {
    super(message);
    this.failure = { cause, message, details };
  }
}

const isPlain = (value) =>
  Array.isArray(value) ||
  [Object.prototype, null].includes(Object.getPrototypeOf(value));

/** JSON would make `{}` of a Map or a promise, and that is a valid spec. */
function strictly(_key, value) {
  const lossy =
    typeof value === "object"
      ? value !== null && !isPlain(value)
      : typeof value === "number"
        ? !Number.isFinite(value)
        : typeof value === "function" || typeof value === "symbol";
  if (lossy) throw new TypeError("Not JSON");
  return value;
}

/** Anything else is reported as nothing, which no caller accepts. */
function toJson(value) {
  try {
    return JSON.stringify(value, strictly);
  } catch {
    return undefined;
  }
}

const awaitedReplies = new Map();
let requests = 0;

function contextOf(call, settings) {
  return {
    settings,
    error: (cause, message, details) => new Failure(cause, message, details),
    async request(url, options = {}) {
      const id = ++requests;
      const json = toJson({ ...options, url: String(url) });
      const { reply, failure } = await new Promise((resolve) => {
        awaitedReplies.set(id, resolve);
        parentPort.postMessage({ type: "request", call, id, json });
      });
      awaitedReplies.delete(id);
      if (reply) return reply;
      throw new Failure(failure.cause, failure.message, failure.details);
    },
  };
}

async function perform({ call, path, settings, args }) {
  try {
    const owner = path.slice(0, -1).reduce((at, key) => at[key], provider);
    const value = await owner[path.at(-1)](contextOf(call, settings), ...args);
    return { type: "returned", json: toJson(value) };
  } catch (error) {
    if (error instanceof Failure) {
      return { type: "failed", json: toJson(error.failure) };
    }
    const stack = error instanceof Error ? String(error.stack) : "";
    return { type: "threw", stack };
  }
}

parentPort.on("message", async (message) => {
  if (message.type === "reply") {
    awaitedReplies.get(message.id)?.(message);
  } else {
    const outcome = await perform(message);
    parentPort.postMessage({ type: "outcome", call: message.call, outcome });
  }
});

parentPort.postMessage({
  type: "loaded",
  json: JSON.stringify(provider ?? null, (_key, value) =>
    typeof value === "function" ? "[function]" : value,
  ),
});
