import { toPointer } from "@/lib/patch/path";
import type { Address } from "@/lib/schema/edits";
import { isError, type Issue } from "@/lib/schema/issue";

const NONE: Issue[] = [];

/** A draft's issues, ready to be looked up by each control on screen. */
export class IssueIndex {
  readonly errors: Issue[];
  private readonly own = new Map<string, Issue[]>();
  private readonly totals = new Map<string, number>();

  constructor(readonly all: Issue[]) {
    this.errors = all.filter(isError);
    for (const issue of all) {
      let pointer = "";
      for (const key of issue.address) {
        pointer += toPointer([key]);
        const total = issue.severity + pointer;
        this.totals.set(total, (this.totals.get(total) ?? 0) + 1);
      }
      this.own.set(pointer, [...(this.own.get(pointer) ?? NONE), issue]);
    }
  }

  at(address: Address): Issue[] {
    return this.own.get(toPointer(address)) ?? NONE;
  }

  /** How many issues there are at an address and below it. */
  within(address: Address, severity: Issue["severity"]): number {
    return this.totals.get(severity + toPointer(address)) ?? 0;
  }
}
