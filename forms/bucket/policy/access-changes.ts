/** What each principal gains and loses from one policy to the next. */
import { literal } from "@/lib/schema/describe";
import type { Consequence } from "@/lib/schema/form";
import { listed } from "@/lib/schema/messages";
import { literals } from "../wording";
import { ABILITIES, perPrincipal, RANKS, viewOf, type Ability } from "./access";
import { arrange, outline } from "./scopes";
import type { Policy, Statement } from "./statement";

const WORDING = {
  gains: { effect: "widens", verb: "may now", end: "" },
  mayGain: {
    effect: "widens",
    verb: "may now",
    end: ", under a condition that Formwork cannot evaluate",
  },
  loses: { effect: "narrows", verb: "may no longer", end: "" },
  mayLose: {
    effect: "narrows",
    verb: "may now",
    end: " only under a condition that Formwork cannot evaluate",
  },
} as const;

type Kind = keyof typeof WORDING;

interface Shift {
  kind: Kind;
  ability: Ability;
  /** "all objects except `private/*`". */
  where: string;
  /** The statements of the new policy that decide it. */
  causes: Statement[];
}

export type AccessChange = Consequence & { causes: Statement[] };

export function accessChanges(before: Policy, after: Policy): AccessChange[] {
  const rows = perPrincipal([before, after], (principal) =>
    ABILITIES.flatMap((ability) => shiftsOf(before, after, principal, ability)),
  );
  if (!rows) return [];
  const everyones = rows[0]?.[1] ?? [];
  const isEveryones = ({ kind, ability, where }: Shift) =>
    everyones.some(
      (shift) =>
        shift.kind === kind &&
        shift.ability === ability &&
        shift.where === where,
    );

  return rows.flatMap(([principal, shifts]) =>
    principal === undefined
      ? sentences("The public", shifts)
      : sentences(
          literal(principal),
          shifts.filter((shift) => !isEveryones(shift)),
        ),
  );
}

function shiftsOf(
  before: Policy,
  after: Policy,
  principal: string | undefined,
  ability: Ability,
): Shift[] {
  const old = viewOf(before, principal, ability);
  const next = viewOf(after, principal, ability);
  const parts = arrange([...old.scopes, ...next.scopes]).map((scope) => {
    const { decision, statement } = next.rulingFor(scope);
    const rise = RANKS[decision] - RANKS[old.rulingFor(scope).decision];
    const kind = kindOf(rise, decision !== "cannot-tell");
    return { scope, kind, statement };
  });
  const edges = outline(parts, (part, outer) => part.kind !== outer?.kind);

  const kinds = new Set(edges.flatMap(({ item }) => item.kind ?? []));
  return Array.from(kinds, (kind) => {
    const scopes = (side: "item" | "outer") =>
      edges
        .filter((edge) => edge[side]?.kind === kind)
        .map(({ item }) => item.scope);
    const [within, except] = [scopes("item"), scopes("outer")];
    const whole = ability === "manage" ? "the bucket" : "all objects";
    const where =
      (within.includes("*") ? whole : literals(within)) +
      (except.length > 0 ? ` except ${literals(except)}` : "");
    const causes = parts.flatMap((part) =>
      part.kind === kind ? (part.statement ?? []) : [],
    );
    return { kind, ability, where, causes };
  });
}

function kindOf(rise: number, certain: boolean): Kind | undefined {
  if (rise > 0) return certain ? "gains" : "mayGain";
  if (rise < 0) return certain ? "loses" : "mayLose";
}

/** Abilities that change in the same way and place share a sentence. */
function sentences(who: string, shifts: Shift[]): AccessChange[] {
  return shifts.flatMap((shift) => {
    const { kind, where } = shift;
    const alike = shifts.filter((s) => s.kind === kind && s.where === where);
    if (alike[0] !== shift) return [];

    const { effect, verb, end } = WORDING[kind];
    const abilities = listed(alike.map(({ ability }) => ability));
    const causes = alike.flatMap((item) => item.causes);
    const message = `${who} ${verb} ${abilities} ${where}${end}.`;
    return { effect, path: causes[0]?.path ?? ["policy"], message, causes };
  });
}
