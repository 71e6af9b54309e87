/** Where no provider says what inherits from what, resources' names do. */
import type { Slot } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { ConfigLayer, Inheritance } from "./layer";
import { missingLayer, PLATFORM_DEFAULTS, presentLayer } from "./preset";

export interface NamedConfig {
  name: string;
  config: Slot;
}

const isOrganization = ({ name }: Pick<NamedConfig, "name">) =>
  /^organi[sz]ation$/i.test(name);

const AMBIGUOUS =
  "This connection has several project configurations. Only the one named `project` is inherited from, and there is none.";

function sharedLayers(shared: NamedConfig[]) {
  const candidates = shared.filter((one) => !isOrganization(one));
  const chosen =
    candidates.length === 1
      ? candidates[0]
      : candidates.find(({ name }) => name === "project");
  const own = shared.find(isOrganization);
  const from = (id: "organization" | "project", one: NamedConfig) =>
    presentLayer(id, one.config, `The resource ${literal(one.name)}.`);

  const organization: ConfigLayer = own
    ? from("organization", own)
    : missingLayer(
        "organization",
        "absent",
        "Add a project configuration named `organization` to this connection.",
      );
  const project: ConfigLayer = chosen
    ? from("project", chosen)
    : candidates.length > 0
      ? missingLayer("project", "unknown", AMBIGUOUS)
      : missingLayer(
          "project",
          "absent",
          "Add a project configuration to this connection.",
        );
  return { organization, project, names: [own?.name, chosen?.name] };
}

/** `shared` are the project configurations beside the application. */
export function applicationAmong(shared: NamedConfig[]): Inheritance {
  const { organization, project } = sharedLayers(shared);
  const below = [PLATFORM_DEFAULTS, organization, project];
  return { layer: "application", below };
}

export function projectConfigAmong(
  name: string,
  shared: NamedConfig[],
  applications: NamedConfig[],
): Inheritance {
  const { organization, project, names } = sharedLayers(shared);
  const [layer, below, between] = isOrganization({ name })
    ? (["organization", [], [project]] as const)
    : (["project", [organization], []] as const);

  const heirs = names.includes(name)
    ? {
        applications: applications.map(({ name, config }) => ({
          name,
          above: [
            ...between,
            presentLayer(
              "application",
              config,
              `The resource ${literal(name)}.`,
            ),
          ],
        })),
      }
    : {
        applications: [],
        note: "This connection has several project configurations. Only those named `organization` and `project` are inherited from.",
      };
  return { layer, below: [PLATFORM_DEFAULTS, ...below], heirs };
}
