import { randomUUID } from "node:crypto";
import type { Core } from "../account";
import { invalid } from "../route";
import type { Creation, Network, Share } from "./schemas";

export type Configuration = Omit<Creation, "shares"> &
  Required<Pick<Creation, "networks" | "labels">> & { shares: Share[] };

const SET_UP = ["setup-network", "setup-instance", "setup-checkup"];

/** One service, which passes through its states a step at a time. */
export class Service {
  readonly uuid = randomUUID();
  readonly createdAt = new Date().toISOString();
  state = "pending";
  messages: { operational_state: string; code: string; message: string }[] = [];
  /** What was last applied. Nothing until the service has first run. */
  applied?: Configuration;
  deleted = false;
  gone = false;
  /** The states to come before it comes to rest. Nothing while it is at rest. */
  private ahead?: string[] = [...SET_UP];

  constructor(public desired: Configuration) {}

  get settled() {
    return this.ahead === undefined;
  }

  /** Call after any write. */
  changed() {
    this.state = "pending";
    this.ahead ??= [];
  }

  delete() {
    if (this.deleted) return;
    this.deleted = true;
    this.state = "pending";
    this.ahead = ["delete-instance", "delete-network", "deleting"];
  }

  advance() {
    if (!this.ahead) return;
    const next = this.ahead.shift();
    if (next) return void (this.state = next);

    this.ahead = undefined;
    this.gone = this.deleted;
    const { desired } = this;
    desired.shares = desired.shares.filter((share) => !share.deleting);
    const started = desired.configured_status === "started";
    this.state = started ? "running" : "stopped";
    if (started || this.applied) this.applied = structuredClone(desired);
  }

  settle() {
    while (!this.settled) this.advance();
  }

  describe(configuration = this.desired, state = this.state) {
    return structuredClone({
      ...configuration,
      uuid: this.uuid,
      operational_state: state,
      state_messages: this.messages,
      created_at: this.createdAt,
      updated_at: new Date().toISOString(),
    });
  }
}

/** Checks a network, and allocates an address in it unless one is given. */
export function attachable(
  core: Core,
  zone: string,
  network: Network,
  prefix = "",
): Network {
  const known = core.networks.find(({ uuid }) => uuid === network.uuid);
  if (known?.type !== "private" || known.zone !== zone) {
    const reason = "Must be a private network in the service's zone.";
    throw invalid({ name: `${prefix}uuid`, reason });
  }
  // The fake's networks are all /24.
  const range = known.address.replace(/\d+\/\d+$/, "");
  const { ip_address = `${range}2` } = network;
  if (!ip_address.startsWith(range)) {
    const reason = "Must be within the network.";
    throw invalid({ name: `${prefix}ip_address`, reason });
  }
  return { ...network, ip_address };
}
