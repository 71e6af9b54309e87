import { expect, test } from "vitest";
import { connectionForms } from "@/forms/connections";
import { subjects } from "./subjects";
import { conform } from "./suite";

test("every kind of every provider has a subject", () => {
  const offered = connectionForms.flatMap(({ provider, kinds, customKinds }) =>
    [...Object.keys(kinds), ...(customKinds ? ["custom"] : [])].map(
      (kind) => `${kind} on ${provider}`,
    ),
  );
  const covered = subjects.map(
    ({ provider, sample }) =>
      `${sample.schema ? "custom" : sample.kind} on ${provider}`,
  );
  expect(offered.filter((pair) => !covered.includes(pair))).toEqual([]);
});

await conform(subjects.filter(({ server }) => !server));
