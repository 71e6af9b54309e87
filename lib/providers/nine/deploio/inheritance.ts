import type {
  ConfigLayer,
  Inheritance,
  LayerId,
} from "@/forms/deploio/layers/layer";
import {
  missingLayer,
  PLATFORM_DEFAULTS,
  presentLayer,
} from "@/forms/deploio/layers/preset";
import { ProviderError } from "@/lib/providers/provider-error";
import { literal } from "@/lib/schema/describe";
import type { Api } from "../api";
import { APPLICATION, isBeingDeleted, PROJECT_CONFIG } from "../objects";
import { settingsOf } from "./settings";

export async function applicationInheritance(api: Api): Promise<Inheritance> {
  const shared = await Promise.all([
    organizationLayers(api),
    sharedLayer("project", api),
  ]);
  return { layer: "application", below: [PLATFORM_DEFAULTS, ...shared.flat()] };
}

export async function projectInheritance(api: Api): Promise<Inheritance> {
  const [organization, heirs] = await Promise.all([
    organizationLayers(api),
    applicationsOf(api),
  ]);
  const below = [PLATFORM_DEFAULTS, ...organization];
  if (organization.length > 0) return { layer: "project", below, heirs };

  const note =
    heirs.note ??
    "This is the default project, so the applications of the organisation's other projects inherit from it too. They are not listed.";
  return { layer: "project", below, heirs: { ...heirs, note } };
}

/** None in the default project, whose own configuration is the organisation's. */
async function organizationLayers(api: Api): Promise<ConfigLayer[]> {
  const unknown = (note: string) => [
    missingLayer("organization", "unknown", note),
  ];
  try {
    const name = await api.organization();
    if (name === api.project) return [];
    if (name) return [await sharedLayer("organization", api.inProject(name))];
    return unknown(
      "The access token does not say which organisation this project belongs to. Name it in the connection's settings.",
    );
  } catch (error) {
    return unknown(reasonOf(error));
  }
}

async function sharedLayer(id: LayerId, api: Api): Promise<ConfigLayer> {
  const project = `project ${literal(api.project)}`;
  try {
    const object = await api.get(PROJECT_CONFIG, api.project);
    if (!object || isBeingDeleted(object)) {
      return missingLayer(id, "absent", `The ${project} has no configuration.`);
    }
    const note = `The configuration of the ${project} at Nine.`;
    return presentLayer(id, settingsOf(object).config, note);
  } catch (error) {
    const note =
      error instanceof ProviderError && error.reason === "denied"
        ? `This connection's credentials may not read the configuration of the ${project}.`
        : reasonOf(error);
    return missingLayer(id, "unknown", note);
  }
}

async function applicationsOf(
  api: Api,
): Promise<NonNullable<Inheritance["heirs"]>> {
  try {
    const objects = await api.list(APPLICATION);
    const applications = objects
      .filter((object) => !isBeingDeleted(object))
      .map((object) => ({
        name: object.metadata.name,
        above: [
          presentLayer("application", settingsOf(object).config, "At Nine."),
        ],
      }));
    return { applications };
  } catch (error) {
    const note = `The project's applications are not known. ${reasonOf(error)}`;
    return { applications: null, note };
  }
}

function reasonOf(error: unknown): string {
  if (error instanceof ProviderError) return error.message;
  throw error;
}
