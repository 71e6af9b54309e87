import fc from "fast-check";
import { expect, test } from "vitest";
import { blueprintWith } from "@/e2e/read-blueprint";
import { chosenIn } from "./inputs";
import { selectComponents } from "./selection";

const component = (name, needs = [], keys = {}) => ({
  name,
  title: name.toUpperCase(),
  selection: "optional",
  requires: Object.fromEntries(needs.map((other) => [other, "*"])),
  ...keys,
});

const NAMES = [..."abcdefg"];
const namesOf = (components) => components.map(({ name }) => name);

/** Each requires only some of those before it, and they are listed in any order. */
const graphs = fc
  .tuple(...NAMES.map((_, index) => fc.subarray(NAMES.slice(0, index))))
  .map((needs) => NAMES.map((name, index) => component(name, needs[index])))
  .chain((all) => fc.shuffledSubarray(all, { minLength: all.length }));

const needsOf = (components, name) =>
  Object.keys(components.find((one) => one.name === name).requires);

test("a choice selects exactly what it needs, each after what it requires", () => {
  fc.assert(
    fc.property(graphs, fc.subarray(NAMES), (components, chosen) => {
      const needed = new Set(chosen);
      for (const name of needed) {
        for (const other of needsOf(components, name)) needed.add(other);
      }
      const blueprint = blueprintWith({ components });
      const { selected, problems } = selectComponents(blueprint, {}, chosen);
      const order = namesOf(selected);

      expect(problems).toEqual([]);
      expect(order.toSorted()).toEqual([...needed].sort());
      for (const [index, name] of order.entries()) {
        expect(order.slice(0, index)).toEqual(
          expect.arrayContaining(needsOf(components, name)),
        );
      }
    }),
  );
});

test("a cycle is named by requirements that really lead round", () => {
  const rings = fc.shuffledSubarray(NAMES, { minLength: 1 });
  fc.assert(
    fc.property(graphs, rings, (given, ring) => {
      const components = structuredClone(given);
      for (const [index, name] of ring.entries()) {
        const { requires } = components.find((one) => one.name === name);
        requires[ring[(index + 1) % ring.length]] = "*";
      }
      let cycle = [];
      try {
        blueprintWith({ components });
      } catch ({ message }) {
        cycle = message.match(/(?<=`)\w(?=`)/g);
      }
      expect(cycle.length).toBeGreaterThan(1);
      expect(cycle.at(-1)).toBe(cycle[0]);
      for (const [index, name] of cycle.slice(1).entries()) {
        expect(needsOf(components, cycle[index])).toContain(name);
      }
    }),
  );
});

test("without a choice the defaults apply, and `always` cannot be left out", () => {
  const components = ["always", "default", "optional"].map((selection) =>
    component(selection, [], { selection }),
  );
  const select = (chosen) =>
    namesOf(
      selectComponents(blueprintWith({ components }), {}, chosen).selected,
    );
  expect(select(undefined)).toEqual(["always", "default"]);
  expect(select([])).toEqual(["always"]);
});

test("a conflict is explained once, with what brought each side in", () => {
  const against = (name) => ({ conflicts: { [name]: { because: "Why." } } });
  const blueprint = blueprintWith({
    components: [
      component("a", [], against("b")),
      component("b", [], against("a")),
      component("c", ["b"]),
    ],
  });
  expect(selectComponents(blueprint, {}, ["c"]).problems).toEqual([]);
  expect(selectComponents(blueprint, {}, ["a", "c"]).problems).toEqual([
    '"A" cannot be combined with "B" (which "C" requires). Why.',
  ]);
});

test.each([
  ["1.5.0", "<2", 1],
  ["2.0.0", "<2", 0],
  ["2.0.0-beta.1", undefined, 1],
])("version %s under a conflict with %s gives %i", (version, range, count) => {
  const conflicts = { b: { version: range, because: "Why." } };
  const blueprint = blueprintWith({
    components: [
      component("a", [], { conflicts }),
      component("b", [], { version }),
    ],
  });
  const { problems } = selectComponents(blueprint, {}, ["a", "b"]);
  expect(problems).toHaveLength(count);
});

test("requiring what is not offered is explained", () => {
  const when = { environment: "prod" };
  const blueprint = blueprintWith({
    components: [component("a", [], { when }), component("b", ["a"])],
  });
  const problems = (environment) =>
    selectComponents(blueprint, { environment }, ["b"]).problems;
  expect(problems("prod")).toEqual([]);
  expect(problems("dev")).toEqual([
    expect.stringContaining('"B" requires "A"'),
  ]);
});

test("a choice that is no name is refused", () => {
  const chosen = chosenIn({ components: [{ toString: 1 }, "ghost"] });
  expect(selectComponents(blueprintWith({}), {}, chosen).problems).toHaveLength(
    2,
  );
});

test("a shared component is taken in only if its version is in range", () => {
  const part = fc.nat(2);
  const versions = fc.tuple(fc.integer({ min: 1, max: 2 }), part, part);
  fc.assert(
    fc.property(versions, versions, (has, wants) => {
      const requires = { shared: `^${wants.join(".")}` };
      const link = () =>
        blueprintWith({ components: [component("a", [], { requires })] }, [
          component("shared", [], { version: has.join(".") }),
        ]);
      if (has[0] === wants[0] && has.join() >= wants.join()) {
        expect(namesOf(link().components)).toEqual(["shared", "a"]);
      } else expect(link).toThrow(`its version is \`${has.join(".")}\``);
    }),
  );
});

test("a blueprint can narrow a shared component's range, but not widen it", () => {
  const link = (version, range) => () =>
    blueprintWith({ components: [{ use: "a", requires: { b: range } }] }, [
      component("a", [], { requires: { b: "^1 || ^3" } }),
      component("b", [], { version }),
    ]);
  expect(link("3.1.0", ">=3.1")).not.toThrow();
  expect(link("1.0.0", ">=3.1")).toThrow("its version is `1.0.0`");
  expect(link("2.0.0", "*")).toThrow("its version is `2.0.0`");
});
