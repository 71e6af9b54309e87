import type { StreamMessage } from "@/lib/server/events/schemas";

const NAME = "formwork:events";
const RETRY_DELAY = 1_500;
/** The server pings more often, so this much silence is a dead connection. */
const MAX_SILENCE = 50_000;

/** `since` tells one connection from the next. */
type Status =
  { type: "offline" } | { type: "ready"; workspaces: string[]; since: number };

export type FeedMessage = Status | Exclude<StreamMessage, { type: "ready" }>;

/** Asks whichever tab holds the stream to make sure that it covers a workspace. */
type Request = { type: "follow"; workspace: string };

/**
 * The server's events, through one connection for the whole browser, which has
 * only six to a host. One tab holds it and relays to the others.
 */
class Feed {
  /** Absent until the first connection has been tried. */
  status: Status | undefined;

  private readonly listeners = new Set<(message: FeedMessage) => void>();
  private readonly tabs =
    "locks" in navigator ? new BroadcastChannel(NAME) : undefined;
  private holding = false;
  private source: EventSource | undefined;
  private watchdog: ReturnType<typeof setTimeout> | undefined;
  private workspace = "";

  constructor() {
    if (this.tabs) {
      this.tabs.onmessage = ({ data }: MessageEvent<FeedMessage | Request>) =>
        data.type === "follow" ? this.serve(data) : this.hear(data);
      // The lock passes to another tab when this one closes.
      void navigator.locks.request(
        NAME,
        () => new Promise(() => this.hold(true)),
      );
    } else {
      // Pages on plain HTTP have no locks, so only the tabs in view connect.
      const follow = () => this.hold(document.visibilityState === "visible");
      document.addEventListener("visibilitychange", follow);
      follow();
    }
    // Every tab asks, because timers in a hidden holder are slowed down.
    setInterval(
      () => this.status?.type !== "ready" && this.follow(this.workspace),
      RETRY_DELAY,
    );
    addEventListener("offline", () => this.holding && this.drop());
  }

  subscribe(listener: (message: FeedMessage) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  follow(workspace: string): void {
    this.workspace = workspace;
    if (this.holding) this.serve({ type: "follow", workspace });
    else
      this.tabs?.postMessage({ type: "follow", workspace } satisfies Request);
  }

  private hold(holding: boolean) {
    this.holding = holding;
    if (holding) this.connect();
    else this.drop();
  }

  private serve({ workspace }: Request) {
    const { holding, status, source } = this;
    if (!holding || source?.readyState === EventSource.CONNECTING) return;
    if (status?.type === "ready" && status.workspaces.includes(workspace))
      this.tell(status);
    else this.connect();
  }

  private connect() {
    this.source?.close();
    const source = (this.source = new EventSource("/api/v1/events"));
    const alive = () => {
      clearTimeout(this.watchdog);
      this.watchdog = setTimeout(() => this.drop(), MAX_SILENCE);
    };
    alive();
    source.addEventListener("ping", alive);
    source.onerror = () => this.drop();
    source.onmessage = ({ data }) => {
      const message: StreamMessage = JSON.parse(data);
      this.tell(
        message.type === "ready" ? { ...message, since: Date.now() } : message,
      );
    };
  }

  private drop() {
    clearTimeout(this.watchdog);
    this.source?.close();
    this.source = undefined;
    this.tell({ type: "offline" });
  }

  private tell(message: FeedMessage) {
    this.tabs?.postMessage(message);
    this.hear(message);
  }

  private hear(message: FeedMessage) {
    if (message.type === "ready" || message.type === "offline") {
      if (JSON.stringify(message) === JSON.stringify(this.status)) return;
      this.status = message;
    }
    for (const listener of this.listeners) listener(message);
  }
}

let instance: Feed | undefined;

/** Only in the browser. */
export const feed = () => (instance ??= new Feed());
