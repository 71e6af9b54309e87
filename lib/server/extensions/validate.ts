import { checkExtension } from "@/lib/extensions/check";
import type {
  Content,
  ExtensionType,
  Target,
} from "@/lib/extensions/extension";
import { readDocument } from "@/lib/formats/document";
import { ImportError } from "@/lib/formats/file-error";
import type { Access } from "../workspaces/access";
import { componentsFor } from "./lookup";
import type { Validation } from "./schemas";

const UNNAMED = "unnamed";

function declaredName(type: ExtensionType, { files }: Content): string {
  if (type === "form" || type === "template") return UNNAMED;
  try {
    const { name } = readDocument(Object.values(files)[0] ?? "", "yaml").value;
    return typeof name === "string" ? name : UNNAMED;
  } catch (error) {
    if (error instanceof ImportError) return UNNAMED;
    throw error;
  }
}

/** Judges it as saving it to `to` would, which takes no right. */
export async function validateExtension(
  access: Access,
  {
    to,
    ...given
  }: Content & { type: ExtensionType; name?: string; to: Target },
): Promise<Validation> {
  const name = given.name ?? declaredName(given.type, given);
  const components = await componentsFor(access, to);
  const { meaning, problems } = checkExtension({ ...given, name }, (wanted) =>
    components.get(wanted),
  );
  return { name, valid: meaning !== undefined, problems };
}
