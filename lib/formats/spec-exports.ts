import type { JsonObject } from "@/lib/patch/json";
import type { ExportFormat } from "@/lib/schema/tools";
import { writeDotenv } from "./dotenv";
import { writeJson } from "./json";
import { roundingWarnings } from "./large-integers";
import { writeToml } from "./toml";
import { writeYaml } from "./yaml";

function wholeSpec(
  id: string,
  write: (spec: JsonObject) => string,
): ExportFormat {
  return {
    id,
    label: `Everything, as ${id.toUpperCase()}`,
    filename: `spec.${id}`,
    write: (spec) => ({ text: write(spec), warnings: roundingWarnings(spec) }),
  };
}

/** The formats that every kind has. */
export const specExports: ExportFormat[] = [
  wholeSpec("json", writeJson),
  wholeSpec("yaml", writeYaml),
  wholeSpec("toml", writeToml),
  {
    id: "env",
    label: "Everything, as .env",
    filename: "spec.env",
    write(spec) {
      const { text, warnings } = writeDotenv(spec);
      return { text, warnings: [...warnings, ...roundingWarnings(spec)] };
    },
  },
];
