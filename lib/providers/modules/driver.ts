import {
  member,
  objectFrom,
  withMember,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { memberShape, same } from "@/lib/patch/shape";
import type { ResourceForm } from "@/lib/schema/form";
import { inSentence } from "@/lib/schema/messages";
import { secretsIn } from "@/lib/schema/secrets";
import type { Driver, Step } from "../provider";
import { ANYTHING, FACTS, LIST, OBSERVATION, SPEC } from "./answers";
import type { Expected } from "./answers";
import { callModule, type Link } from "./call";
import type { KindManifest } from "./manifest";

/** Escaping leaves these as they are, and in a URL they lead somewhere else. */
const isDots = (id: string) => id === "." || id === "..";

export function moduleDriver(
  link: Link,
  form: ResourceForm,
  kind: KindManifest,
): Driver {
  const within = ["kinds", form.kind];
  const ask = <T>(
    method: keyof KindManifest,
    expected: Expected<T>,
    ...args: Slot[]
  ) => callModule(link, { path: [...within, method], args, expected });

  function functionFor({ part, from, to }: Step) {
    if (part !== undefined) {
      const index = kind.steps?.findIndex((step) => step.part === part) ?? -1;
      return { path: ["steps", index, "write"], args: [to, from] };
    }
    return to === undefined
      ? { path: ["delete"], args: [] }
      : { path: ["write"], args: [to, from ?? null] };
  }

  function secretsOfStep({ part, from, to }: Step): string[] {
    return [from, to]
      .map((value) =>
        part === undefined ? value : objectFrom([[part, value]]),
      )
      .flatMap((spec) => [...secretsIn(form.root, spec)])
      .map(({ value }) => value);
  }

  async function observe(id: string) {
    const seen = await ask("observe", OBSERVATION, id);
    if (!seen) return undefined;
    const { messages = [], details = {}, ...state } = seen;
    const facts = Object.entries(details).map(([label, value]) => ({
      label,
      value,
    }));
    return { state, messages, facts, tables: [] };
  }

  return {
    fillsIn: kind.fillsIn,
    observe: kind.observe && observe,
    facts: kind.facts && ((id) => ask("facts", FACTS, id)),
    plan: (id, live, wanted) => plan(form, kind, id, { live, wanted }),

    async list() {
      const hints = new Map(
        (await ask("list", LIST)).map((l) => [l.id, l.hint]),
      );
      return [...hints].map(([value, hint]) => ({ value, hint }));
    },

    async read(id) {
      if (isDots(id)) return undefined;
      return (await ask("read", SPEC, id)) ?? undefined;
    },

    async run(id, step) {
      const { path, args } = functionFor(step);
      await callModule(link, {
        path: [...within, ...path],
        args: [id, ...args],
        expected: ANYTHING,
        writes: step.irreversible ? "irreversibly" : "reversibly",
        secrets: secretsOfStep(step),
      });
    },
  };
}

/** One step for each part that has its own, after one for all the rest. */
function plan(
  { root }: ResourceForm,
  { steps = [] }: KindManifest,
  id: string,
  { live, wanted }: { live?: JsonObject; wanted?: JsonObject },
): Step[] {
  const subject = `the ${inSentence(root.label)} ${literal(id)}`;
  if (!live || !wanted) {
    if (live === wanted) return [];
    const title = `${live ? "Delete" : "Create"} ${subject}`;
    return [{ title, from: live, to: wanted, irreversible: !wanted }];
  }

  const parts = steps
    .map(({ part, title, irreversible }) => {
      const ends = { from: member(live, part), to: member(wanted, part) };
      return { part, title, irreversible, ...ends };
    })
    .filter(
      ({ part, from, to }) => !same(memberShape(root.shape, part), from, to),
    );
  const rest = parts.reduce(
    (spec, { part, from }) => withMember(spec, part, from),
    wanted,
  );
  if (same(root.shape, live, rest)) return parts;
  return [{ title: `Write ${subject}`, from: live, to: rest }, ...parts];
}
