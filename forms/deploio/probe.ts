import * as z from "zod";
import {
  isObject,
  keysOf,
  member,
  objectFrom,
  withMember,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { group, projection } from "@/lib/schema/containers";
import { literal } from "@/lib/schema/describe";
import type { Finding } from "@/lib/schema/field";
import { number, optional, text } from "@/lib/schema/inputs";
import { count } from "@/lib/schema/messages";
import { textAt } from "@/forms/loose-spec";
import { defaulting, withoutUnset } from "./unset";

const DEFAULT_PERIOD = 10;

/** Absent leaves a setting alone; a blank path or a period below 1 clears it. */
export interface ProbePatch {
  path?: string;
  periodSeconds?: number;
}

/** Gives nothing for a probe that is left with no settings. */
export function patchProbe(
  probe: JsonObject | undefined,
  { path, periodSeconds }: ProbePatch,
): JsonObject | undefined {
  let patched = probe ?? {};
  if (path !== undefined) {
    const request = isObject(patched.httpGet) ? patched.httpGet : {};
    const httpGet = path.trim() ? { ...request, path: path.trim() } : undefined;
    patched = withMember(patched, "httpGet", httpGet);
  }
  if (periodSeconds !== undefined) {
    const period = periodSeconds > 0 ? periodSeconds : undefined;
    patched = withMember(patched, "periodSeconds", period);
  }
  return keysOf(patched).length > 0 ? patched : undefined;
}

function describeProbe(probe: Slot): string {
  const path = textAt(member(probe, "httpGet"), "path");
  const period = member(probe, "periodSeconds");
  const seconds = typeof period === "number" ? period : DEFAULT_PERIOD;
  const action = path ? `request ${literal(path)}` : "check";
  return `${action} every ${count(seconds, "second")}`;
}

function* startsAtRoot(path: string): Iterable<Finding> {
  if (path.startsWith("/")) return;
  const value = URL.canParse(path) ? new URL(path).pathname : `/${path}`;
  yield {
    message: "Enter only a path, starting with `/`.",
    ...(value.startsWith("/") && { fix: { label: `Use ${value}`, value } }),
  };
}

const pathSettings = { label: "Path", placeholder: "/healthz", mono: true };

const periodSettings = {
  label: "Period",
  unit: "seconds",
  placeholder: String(DEFAULT_PERIOD),
  schema: z.int32().min(1),
};

const stored = group(
  {
    httpGet: optional(
      group(
        { path: optional(text({ ...pathSettings, rules: [startsAtRoot] })) },
        {
          label: "Request",
          normalize: withoutUnset,
          describe: ({ path }) => (path ? literal(path) : "no path"),
        },
      ),
    ),
    periodSeconds: optional(defaulting(number(periodSettings), DEFAULT_PERIOD)),
  },
  { label: "Health probe", normalize: withoutUnset, describe: describeProbe },
);

const shown = group(
  {
    path: optional(text(pathSettings)),
    periodSeconds: optional(number(periodSettings)),
  },
  {
    label: "Health probe",
    help: "A status from 200 to 399 is healthy. A replica that fails the probe is restarted. Empty both fields to remove the probe.",
    empty: {},
  },
);

function read(probe: Slot): JsonObject {
  return objectFrom([
    ["path", textAt(member(probe, "httpGet"), "path") || undefined],
    ["periodSeconds", member(probe, "periodSeconds") ?? undefined],
  ]);
}

function write(view: Slot, probe: Slot): Slot {
  const before = read(probe);
  const edited = (key: string) => member(view, key) !== member(before, key);
  const period = member(view, "periodSeconds");
  return patchProbe(isObject(probe) ? probe : undefined, {
    ...(edited("path") && { path: textAt(view, "path") }),
    ...(edited("periodSeconds") && {
      periodSeconds: typeof period === "number" ? period : 0,
    }),
  });
}

export const healthProbe = optional(
  projection(optional(stored), {
    shown: optional(shown),
    read,
    write,
    locate: ([key]) => {
      if (key === undefined) return [];
      return [key === "httpGet" ? "path" : key];
    },
  }),
);
