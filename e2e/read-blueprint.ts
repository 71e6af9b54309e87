import { checkSchema } from "@/forms/custom/check-schema";
import { readBlueprint, readComponent } from "@/lib/blueprints/read";
import type { Blueprint } from "@/lib/blueprints/schema";

/** Reads a blueprint that may use the components in these texts. */
export function readWith(text: string, shared: string[] = []) {
  const components = shared.map((one) => readComponent(one).value);
  const find = (name: string) => components.find((one) => one?.name === name);
  return readBlueprint(text, find, checkSchema);
}

/** A blueprint that has to be sound, from only the keys that matter to a test. */
export function blueprintWith(keys: object, shared: object[] = []): Blueprint {
  const components = [{ name: "only", title: "Only" }];
  const document = { name: "test", title: "Test", components, ...keys };
  const { value, problems } = readWith(
    JSON.stringify(document),
    shared.map((one) => JSON.stringify(one)),
  );
  if (!value) throw new Error(problems.map((one) => one.message).join("\n"));
  return value;
}
