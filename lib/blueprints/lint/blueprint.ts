/** The faults that would otherwise show only with certain answers, or in a run. */
import type { Fault } from "../blueprint-error";
import type { Linked } from "../link";
import { selectComponents } from "../selection";
import { componentFaults, tableOf } from "./component";
import {
  checkFaults,
  knownAnswers,
  stepFaults,
  type CheckSchema,
} from "./inputs";
import { ANYTHING, SURROUNDINGS, table, VALUE, withNames } from "./known";
import { templateFaults } from "./templates";

export function* blueprintFaults(
  linked: Linked,
  checkSchema: CheckSchema,
): Iterable<Fault> {
  const { steps, checks, components, nextSteps } = linked.blueprint;
  const outputs = components.map(({ name, outputs }) => [
    name,
    tableOf(Object.keys(outputs), ANYTHING),
  ]);
  const known = {
    answers: knownAnswers(steps),
    components: tableOf(
      components.map(({ name }) => name),
      VALUE,
    ),
    outputs: table(Object.fromEntries(outputs)),
  };

  yield* stepFaults(steps, checkSchema);
  const answered = withNames(SURROUNDINGS, { answers: known.answers });
  for (const [index, check] of checks.entries()) {
    yield* checkFaults(check, { path: ["checks", index], scope: answered });
  }
  for (const component of components) {
    const { path = [], shared } = linked.origins.get(component.name) ?? {};
    for (const fault of componentFaults(component, path, known)) {
      // Its own lines are in another file.
      const message = `In the component \`${component.name}\`: ${fault.message}`;
      yield shared ? { ...fault, message } : fault;
    }
  }
  yield* deadEnds(linked);
  const scope = withNames(SURROUNDINGS, known);
  yield* templateFaults(nextSteps, { path: ["nextSteps"], scope });
}

/** Conflicts that no choice gets round. A condition might, so it is left alone. */
function* deadEnds({ blueprint, origins }: Linked): Iterable<Fault> {
  const components = blueprint.components.map(({ when, ...component }) =>
    when ? { ...component, selection: "optional" as const } : component,
  );
  const problemWith = (chosen: string[]) =>
    selectComponents({ components }, {}, chosen).problems[0];

  const always = problemWith([]);
  if (always) return yield { path: ["components"], message: always };
  for (const { name, when } of blueprint.components) {
    const problem = !when && problemWith([name]);
    if (!problem) continue;
    const message = `\`${name}\` can never be chosen. ${problem}`;
    yield { path: origins.get(name)?.path ?? [], message };
  }
}
