/** A service's operational state, which moves on by one with each read. */
import { remove, type Service, type Store } from "./store";

const GONE = "gone";

function restingState({ configured_status }: Service): string {
  return configured_status === "started" ? "running" : "stopped";
}

/** Any write to the service itself sends it back to `pending`. */
export function unsettle(store: Store, service: Service, ...via: string[]) {
  service.operational_state = "pending";
  service.upcoming = [...via, restingState(service)];
  service.updated_at = store.now();
}

export function startDeleting(service: Service) {
  service.deleting = true;
  service.operational_state = "pending";
  service.upcoming = ["delete-service", GONE];
}

export function advance(store: Store, service: Service) {
  const next = service.upcoming.shift();
  if (next === GONE) remove(store.services, service);
  else if (next) service.operational_state = next;
  if (service.upcoming.length === 0) service.detaching = false;
}

/** Finishes whatever is under way, and forgets deleted buckets. */
export function settle(store: Store) {
  for (const service of [...store.services]) {
    while (service.upcoming.length > 0) advance(store, service);
    service.buckets = service.buckets.filter(({ deleted }) => !deleted);
  }
}
