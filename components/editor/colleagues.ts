import { randomId, type Address } from "@/lib/schema/edits";
import type { Presence } from "@/lib/server/events/schemas";
import { Observable } from "../observable";

const HEARTBEAT = 25_000;
/** A hidden tab's timers may run only once a minute. */
const EXPIRY = 80_000;
const MOVE_DELAY = 80;

export type Colleague = Pick<Presence, "client" | "user" | "at"> & {
  seenAt: number;
};

/** Who else has a draft open, and where. Tabs tell each other; nothing is stored. */
export class Colleagues extends Observable {
  present: Colleague[] = [];

  private readonly client = randomId();
  private at: Address | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    /** The draft's presence route. */
    private readonly path: string,
    private readonly me: string,
  ) {
    super();
  }

  /** Announces this tab until the returned function is called. */
  join(): () => void {
    const heartbeat = setInterval(() => {
      this.update(
        this.present.filter(({ seenAt }) => Date.now() - seenAt < EXPIRY),
      );
      this.announce("here");
    }, HEARTBEAT);
    const leave = () => this.announce("left");
    addEventListener("pagehide", leave);
    this.announce("arrived");
    return () => {
      clearInterval(heartbeat);
      clearTimeout(this.timer);
      removeEventListener("pagehide", leave);
      leave();
    };
  }

  moveTo(at: Address | undefined): void {
    this.at = at;
    // Whoever arrives later is told where we are then.
    if (this.present.length > 0) this.announceSoon();
  }

  hear({ client, user, at, state }: Presence): void {
    if (user === this.me) return;
    const known = this.present.some((other) => other.client === client);
    const others = this.present.filter((other) => other.client !== client);
    const heard =
      state === "left" ? [] : [{ client, user, at, seenAt: Date.now() }];
    this.update(
      [...others, ...heard].sort((a, b) => a.user.localeCompare(b.user)),
    );
    if (state === "arrived" || (state === "here" && !known))
      this.announceSoon();
  }

  announce(state: Presence["state"]): void {
    const { client, at } = this;
    fetch(`/api/v1${this.path}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ client, state, at }),
      keepalive: true,
    }).catch(() => {
      // The next heartbeat makes up for it.
    });
  }

  private announceSoon() {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.announce("here"), MOVE_DELAY);
  }

  private update(present: Colleague[]) {
    this.present = present;
    this.notify();
  }
}
