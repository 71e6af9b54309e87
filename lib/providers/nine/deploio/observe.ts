import { credentialsInAddress } from "@/forms/deploio/git-url";
import { describeSize } from "@/forms/deploio/sizes";
import { rowsAt, textAt } from "@/forms/loose-spec";
import { member } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type {
  Observation,
  ObservedCell,
  ObservedState,
} from "@/lib/providers/observation";
import { ProviderError } from "@/lib/providers/provider-error";
import type { Api } from "../api";
import {
  atProvider,
  forProvider,
  isBeingDeleted,
  nineType,
  RELEASE,
  type NineObject,
  type ObjectType,
} from "../objects";
import { effectiveConfiguration } from "./effective";
import { certificateState, hostTables } from "./hosts";

const BUILD = nineType("apps", "Build", "build");

const BUILD_STATES = new Map<string, ObservedState>([
  ["running", { phase: "working", label: "Building" }],
  ["success", { phase: "ready", label: "Built" }],
  ["error", { phase: "failing", label: "Build failed" }],
  ["imageUploadFailed", { phase: "failing", label: "Image upload failed" }],
]);

const RELEASE_STATES = new Map<string, ObservedState>([
  ["progressing", { phase: "working", label: "Releasing" }],
  ["available", { phase: "ready", label: "Available" }],
  ["superseded", { phase: "stopped", label: "Superseded" }],
  ["paused", { phase: "stopped", label: "Paused" }],
  ["failure", { phase: "failing", label: "Release failed" }],
  ["replicaFailure", { phase: "failing", label: "Replicas failing" }],
]);

export async function observeApplication(
  api: Api,
  application: NineObject,
  health: Pick<Observation, "state" | "messages">,
): Promise<Observation> {
  const observed = atProvider(application);
  const messages = [...health.messages];
  const address = textAt(forProvider(application).git, "url");
  if (credentialsInAddress(address).length > 0) {
    messages.push(
      "The repository's address at Nine holds credentials, which Formwork neither shows nor stores. Editing the address removes them, so enter them under Authentication when you do.",
    );
  }

  /** The application's own state is worth showing without these. */
  async function related(type: ObjectType, name: string) {
    try {
      return name ? await api.get(type, name) : undefined;
    } catch (error) {
      if (!(error instanceof ProviderError)) throw error;
      messages.push(error.message);
      return undefined;
    }
  }

  const build = await related(BUILD, textAt(observed, "latestBuild"));
  const release = await related(RELEASE, textAt(observed, "latestRelease"));
  const stages = {
    build: stateOf(build, "buildStatus", BUILD_STATES),
    release: stateOf(release, "releaseStatus", RELEASE_STATES),
  };
  const deployJob = release && atProvider(release).deployJobStatus;
  if (textAt(deployJob, "status") === "failed") {
    const cause =
      textAt(deployJob, "reason") === "timeout" ? "timed out" : "failed";
    messages.push(
      `The deploy job ${literal(textAt(deployJob, "name"))} ${cause}, so the release did not go ahead.`,
    );
  }

  return {
    state: overall(application, health.state, [stages.build, stages.release]),
    messages,
    facts: facts(application, stages),
    tables: [
      ...hostTables(application),
      effectiveConfiguration(application, release),
    ],
  };
}

function stateOf(
  object: NineObject | undefined,
  key: string,
  states: Map<string, ObservedState>,
): ObservedState | undefined {
  if (!object) return undefined;
  const word = textAt(atProvider(object), key);
  if (word === "") return { phase: "working", label: "Starting" };
  return states.get(word) ?? { phase: "unknown", label: word };
}

/** The conditions speak of the object alone, not of its build and release. */
function overall(
  application: NineObject,
  own: ObservedState,
  stages: (ObservedState | undefined)[],
): ObservedState {
  if (isBeingDeleted(application) || own.label === "Updating") return own;
  if (forProvider(application).paused === true) {
    return { phase: "stopped", label: "Paused" };
  }
  const unsettled = stages.find((stage) => stage && stage.phase !== "ready");
  if (unsettled && unsettled.phase !== "stopped") return unsettled;
  if (own.phase === "ready" && atProvider(application).replicas === 0) {
    return { phase: "stopped", label: "No replicas" };
  }
  return own;
}

function facts(
  application: NineObject,
  stages: Record<"build" | "release", ObservedState | undefined>,
): Observation["facts"] {
  const observed = atProvider(application);
  const size = textAt(observed, "size");
  const named = (key: string) => {
    const name = textAt(observed, key);
    return name ? literal(name) : "None yet";
  };
  const authSecret = textAt(member(observed, "basicAuthSecret"), "name");

  const all: [string, ObservedCell | undefined][] = [
    ...rowsAt(observed, "defaultURLs")
      .filter((url) => typeof url === "string")
      .map((copy, index): [string, ObservedCell] => [
        index === 0 ? "Default URL" : `Default URL ${index + 1}`,
        { copy },
      ]),
    ["Size", size && describeSize(size)],
    [
      "Replicas",
      typeof observed.replicas === "number"
        ? String(observed.replicas)
        : undefined,
    ],
    ["Latest build", named("latestBuild")],
    ["Build state", stages.build],
    ["Latest release", named("latestRelease")],
    ["Release state", stages.release],
    ["Certificate for custom hosts", certificateState(application)],
    [
      "Basic auth password",
      authSecret && `In the Secret ${literal(authSecret)}`,
    ],
  ];
  return all.flatMap(([label, value]) => (value ? [{ label, value }] : []));
}
