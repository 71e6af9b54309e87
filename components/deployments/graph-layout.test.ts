import fc from "fast-check";
import { expect, test } from "vitest";
import { layOut } from "./graph-layout";

const graphs = fc.array(fc.array(fc.nat()), { maxLength: 9 }).map((picks) =>
  picks.map((earlier, index) => ({
    name: `c${index}`,
    requires: index ? [...new Set(earlier.map((n) => `c${n % index}`))] : [],
  })),
);

test("every component is drawn below all that it requires", () => {
  fc.assert(
    fc.property(graphs, (nodes) => {
      const { places } = layOut(nodes);
      for (const { name, requires } of nodes) {
        for (const other of requires) {
          expect(places.get(other).row).toBeLessThan(places.get(name).row);
        }
      }
    }),
  );
});

test("no box covers another, or a line that only passes by", () => {
  fc.assert(
    fc.property(graphs, (nodes) => {
      const { places, edges, columns } = layOut(nodes);
      const boxes = [...places.values()];
      const lanes = edges.flatMap(({ points }) => points.slice(1, -1));
      for (const box of boxes) {
        for (const other of [...boxes, ...lanes]) {
          if (other === box || other.row !== box.row) continue;
          expect(Math.abs(other.x - box.x) * columns).toBeGreaterThan(
            boxes.includes(other) ? 0.999 : 0.5,
          );
        }
      }
    }),
  );
});

test("a requirement that follows from others gets no line of its own", () => {
  const { edges } = layOut([
    { name: "bucket", requires: [] },
    { name: "user", requires: ["bucket"] },
    { name: "app", requires: ["bucket", "user"] },
  ]);
  expect(edges.map(({ from, to }) => [from, to])).toEqual([
    ["bucket", "user"],
    ["user", "app"],
  ]);
});
