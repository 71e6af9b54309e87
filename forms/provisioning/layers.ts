import type { Layer } from "@/lib/layers/merge";
import { isObject, member, type JsonObject } from "@/lib/patch/json";

export const ENVIRONMENTS = ["dev", "test", "prod"] as const;

export type Environment = (typeof ENVIRONMENTS)[number];

export interface LayerFile {
  /** Its key in a spec. */
  id: string;
  title: string;
  file: string;
  /** Where tools look for it, if that is not the project's folder. */
  folder?: string;
  /** The only environment that reads it. */
  environment?: Environment;
  purpose: string;
}

/** The TOML layers, lowest first. */
export const FILE_LAYERS: LayerFile[] = [
  {
    id: "defaults",
    title: "Defaults",
    file: "config.defaults.toml",
    purpose: "What holds unless another layer says otherwise.",
  },
  {
    id: "user",
    title: "User",
    file: "config.toml",
    folder: "~/.config/provisioning",
    purpose: "One person's settings, for all their projects.",
  },
  {
    id: "project",
    title: "Project",
    file: "provisioning.toml",
    purpose: "The project's settings, in every environment.",
  },
  {
    id: "dotfile",
    title: "Project dotfile",
    file: ".provisioning.toml",
    purpose: "Overrides the project's settings, in every environment.",
  },
  ...ENVIRONMENTS.map((environment) => ({
    id: environment,
    title: environment.charAt(0).toUpperCase() + environment.slice(1),
    file: `config.${environment}.toml`,
    environment,
    purpose: `Settings for ${environment} alone.`,
  })),
];

/** The highest layer. A spec holds it as text by variable name. */
export const VARIABLES: LayerFile = {
  id: "variables",
  title: "Variables",
  file: "provisioning.env",
  purpose: "Overrides every file, in every environment.",
};

export const LAYERS = [...FILE_LAYERS, VARIABLES];

export function titleOf(id: string): string {
  return LAYERS.find((layer) => layer.id === id)?.title ?? id;
}

export function layerIn(spec: JsonObject, id: string): JsonObject {
  const values = member(spec, id);
  return isObject(values) ? values : {};
}

/** The files that an environment reads, lowest first. */
export function filesFor(environment: Environment): LayerFile[] {
  return FILE_LAYERS.filter(
    (layer) => (layer.environment ?? environment) === environment,
  );
}

export function fileLayers(
  spec: JsonObject,
  environment: Environment,
): Layer[] {
  return filesFor(environment).map(({ id }) => ({
    id,
    values: layerIn(spec, id),
  }));
}

export function byEnvironment<T>(make: (environment: Environment) => T) {
  return { dev: make("dev"), test: make("test"), prod: make("prod") };
}

/** An export puts the resource's name and a dot in front of the file's. */
export function layerOfFile(filename: string): LayerFile | undefined {
  const name = filename.toLowerCase().replace(/^.*[\\/]/, "");
  if (name.endsWith(".env")) return VARIABLES;
  const longestFirst = FILE_LAYERS.toSorted(
    (a, b) => b.file.length - a.file.length,
  );
  return longestFirst.find(
    ({ file }) => name === file || name.endsWith(`.${file}`),
  );
}

/** What a new configuration holds. It passes the checks. */
export function starterSpec(): JsonObject {
  return {
    defaults: {
      paths: { base: "/srv/provisioning", cache: "{{paths.base}}/cache" },
      http: { timeout: 30 },
    },
  };
}
