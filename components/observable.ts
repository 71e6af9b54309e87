/** State that React can follow with `useSyncExternalStore`. */
export class Observable {
  private readonly listeners = new Set<() => void>();

  readonly subscribe = (listener: () => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };

  protected get observed(): boolean {
    return this.listeners.size > 0;
  }

  protected notify(): void {
    for (const listener of this.listeners) listener();
  }
}
