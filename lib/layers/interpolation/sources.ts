import type { JsonObject } from "@/lib/patch/json";

/** What placeholders may name besides the document's own keys. */
export interface Sources {
  now: Date;
  env?: JsonObject;
  git?: JsonObject;
  system?: JsonObject;
  workspace?: JsonObject;
  /** The variables are not known here, so any that is named counts as masked. */
  unknown?: boolean;
}

export const VARIABLE_SOURCES = ["env", "git", "system", "workspace"];

/** The sources as one table. Times are in UTC. */
export function sourceTable({ now, env, git, system, workspace }: Sources) {
  const iso = now.toISOString();
  const table: JsonObject = {
    env,
    git,
    system,
    workspace,
    now: {
      date: iso.slice(0, 10),
      time: iso.slice(11, 19),
      timestamp: Math.floor(now.getTime() / 1000),
      iso8601: `${iso.slice(0, 19)}Z`,
    },
  };
  return table;
}
