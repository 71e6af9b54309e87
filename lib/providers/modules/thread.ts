/**
 * A module runs in a thread of its own, so that an endless loop, a stray
 * exception or `process.exit` ends only that. It is no sandbox.
 */
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Worker } from "node:worker_threads";
import type { JsonObject, Slot } from "@/lib/patch/json";

/** The bundler makes this the source file's place under the server's root. */
const WORKER = path.resolve(
  /* turbopackIgnore: true */ fileURLToPath(import.meta.url),
  "../worker.mjs",
);
const LOAD_TIMEOUT = 10_000;
const MAX_HEAP_MEGABYTES = 256;

/** Plain data: a class would differ between Next's bundles, which share this. */
export type Outcome =
  | { type: "returned" | "failed"; json?: string }
  | { type: "threw" | "crashed"; stack: string }
  /** `interrupted` is by another call that hung, and `changed` is the file. */
  | { type: "hung" | "interrupted" | "changed" };

export interface Call {
  /** From the default export to the function. */
  path: (string | number)[];
  settings: JsonObject;
  args: Slot[];
  timeout: number;
  /** Answers the module's `request`. It never rejects. */
  serve(json: string | undefined): Promise<object>;
}

type Message =
  | { type: "loaded"; json: string }
  | { type: "outcome"; call: number; outcome: Outcome }
  | { type: "request"; call: number; id: number; json?: string };

interface Run {
  worker: Worker;
  loaded: Promise<Outcome>;
  calls: Map<number, { serve: Call["serve"]; end(outcome: Outcome): void }>;
  stop(outcome: Outcome): void;
}

export class ModuleThread {
  private run?: Run;
  private calls = 0;
  private firstExport?: string;

  constructor(
    private readonly file: string,
    private readonly loadTimeout = LOAD_TIMEOUT,
  ) {}

  /** Returns the default export, with a marker in place of each function. */
  load(): Promise<Outcome> {
    return (this.run ??= this.start()).loaded;
  }

  stop(): void {
    this.run?.stop({ type: "interrupted" });
  }

  /** Starts the module again if it has been stopped. */
  async call({ serve, timeout, ...message }: Call): Promise<Outcome> {
    const run = (this.run ??= this.start());
    const loaded = await run.loaded;
    if (loaded.type !== "returned") return loaded;
    if (this.run !== run) return { type: "interrupted" };

    const call = ++this.calls;
    return new Promise((resolve) => {
      const timer = setTimeout(() => {
        end({ type: "hung" });
        // Left running, it might write after its change has been undone.
        run.stop({ type: "interrupted" });
      }, timeout);
      function end(outcome: Outcome) {
        clearTimeout(timer);
        run.calls.delete(call);
        resolve(outcome);
      }
      run.calls.set(call, { serve, end });
      run.worker.postMessage({ type: "call", call, ...message });
    });
  }

  private start(): Run {
    // With an import, the bundler would try to bundle the worker and the module.
    const threads = process.getBuiltinModule("node:worker_threads");
    const worker = new threads.Worker(WORKER, {
      workerData: { url: pathToFileURL(this.file).href },
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MEGABYTES },
    });

    let settle: (outcome: Outcome) => void;
    const loaded = new Promise<Outcome>((resolve) => (settle = resolve));
    const calls: Run["calls"] = new Map();
    const stop = (outcome: Outcome) => {
      if (this.run?.worker === worker) this.run = undefined;
      settle(outcome);
      for (const { end } of calls.values()) end(outcome);
      void worker.terminate();
    };
    const timer = setTimeout(stop, this.loadTimeout, { type: "hung" });
    void loaded.then(() => clearTimeout(timer));

    worker.on("error", (error: unknown) => {
      const stack = error instanceof Error ? String(error.stack) : "";
      stop({ type: "crashed", stack });
    });
    worker.on("exit", () => stop({ type: "crashed", stack: "" }));
    worker.on("message", async (message: Message | undefined) => {
      if (message?.type === "loaded") {
        // Which settings are secret, and who may connect, were decided by the first.
        this.firstExport ??= message.json;
        if (message.json !== this.firstExport) stop({ type: "changed" });
        settle({ type: "returned", json: message.json });
      } else if (message?.type === "outcome") {
        calls.get(message.call)?.end(message.outcome);
      } else if (message?.type === "request") {
        const answer = await calls.get(message.call)?.serve(message.json);
        const reply = { type: "reply", id: message.id, ...answer };
        if (answer) worker.postMessage(reply);
      }
    });
    worker.unref();
    return { worker, loaded, calls, stop };
  }
}
