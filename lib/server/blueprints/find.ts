import { readFile } from "node:fs/promises";
import path from "node:path";
import { linkBlueprint } from "@/lib/blueprints/link";
import type { Blueprint } from "@/lib/blueprints/schema";
import { readDocument } from "@/lib/formats/document";
import { unlessMissing } from "@/lib/providers/files/file-errors";
import { fieldProblem } from "../problem";
import type { Access } from "../workspaces/access";

export async function getBlueprint(
  _: Access,
  name: string,
): Promise<Blueprint> {
  const file = path.join("forms", "blueprints", name, "blueprint.yaml");
  const text =
    /^[a-z][a-z0-9-]*$/.test(name) &&
    (await unlessMissing(readFile(file, "utf8")));
  if (text)
    return linkBlueprint(readDocument(text, "yaml").value, () => undefined);
  const message = `There is no blueprint named "${name}".`;
  throw fieldProblem("invalid", "/blueprint", message);
}
