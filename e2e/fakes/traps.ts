export interface Repeats {
  /** Lets this many matching requests pass first. */
  skip?: number;
  /** How many it applies to. Default 1; `Infinity` for all. */
  times?: number;
}

/** Things that wait for their requests to arrive. */
export abstract class TrapsFor<Match extends Repeats, Request, Effect> {
  private waiting: { match: Match; seen: number; effect: Effect }[] = [];

  protected abstract applies(match: Match, request: Request): boolean;

  add(match: Match, effect: Effect) {
    this.waiting.push({ match, seen: 0, effect });
  }

  clear() {
    this.waiting = [];
  }

  sprungBy(request: Request): Effect[] {
    return this.waiting.flatMap((trap) => {
      if (!this.applies(trap.match, request)) return [];
      const { skip = 0, times = 1 } = trap.match;
      trap.seen++;
      return trap.seen > skip && trap.seen <= skip + times ? [trap.effect] : [];
    });
  }
}
