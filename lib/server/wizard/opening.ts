import { ENVIRONMENTS } from "@/forms/defaults/layers";
import type { Settings } from "@/forms/wizard/progress";
import type { Blueprint } from "@/lib/blueprints/schema";
import { blueprintOf } from "../blueprints/origin";
import { defaultsFor } from "../defaults/defaults";
import { getEditableDeployment } from "../deployments/deploy";
import { scopeOf } from "../deployments/request";
import {
  latestRun,
  type DeploymentRow,
  type RunRow,
} from "../deployments/rows";
import type { OpenDraft } from "../drafts/schemas";
import { hasRole } from "../members/rights";
import { Problem } from "../problem";
import type { Access } from "../workspaces/access";
import { openDraft, toOpenDraft } from "./drafts";
import { drawnFrom, digestOf } from "./log";

/** All that the wizard's page starts from. */
export interface Opening {
  name: string;
  connection: string;
  /** Its latest, if it has had one. */
  run?: Pick<RunRow, "id" | "state">;
  canEdit: boolean;
  draft: OpenDraft;
  blueprint: Blueprint;
  settings: Settings;
  /** The blueprint as it is now, which may no longer be the draft's. */
  current: { digest: string; version: string };
}

export async function openingOf(
  access: Access,
  deployment: DeploymentRow,
): Promise<Opening> {
  const { name, connection } = deployment;
  const run = await latestRun(deployment);
  const draft = await openDraft(access, deployment);
  const blueprint = drawnFrom(draft);
  const current = await blueprintOf(access, deployment);
  return {
    name,
    connection,
    run: run && { id: run.id, state: run.state },
    canEdit: await mayAnswer(access, name),
    draft: await toOpenDraft(draft),
    blueprint,
    settings: await settingsOf(access, blueprint, deployment),
    current: { digest: digestOf(current), version: current.version },
  };
}

/** Hands back a refusal, for a page that shows it in place of failing. */
export function asRefusal(error: unknown): Problem {
  if (error instanceof Problem) return error;
  throw error;
}

async function mayAnswer(access: Access, name: string) {
  if (!hasRole(access, "editor")) return false;
  const found = await getEditableDeployment(access, name).catch(asRefusal);
  return !(found instanceof Problem);
}

/** Of every environment, so that changing it needs no server. */
async function settingsOf(
  access: Access,
  blueprint: Blueprint,
  deployment: DeploymentRow,
) {
  const settings: Settings = {};
  for (const layer of ENVIRONMENTS) {
    const environment = layer === "workspace" ? null : layer;
    const { merged } = await defaultsFor(access.workspaceId, layer);
    settings[layer] = {
      scope: await scopeOf(access, blueprint, { ...deployment, environment }),
      origins: merged.entries.map(({ path, origin }) => ({ path, origin })),
    };
  }
  return settings;
}
