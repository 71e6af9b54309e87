import { createContext, use, useMemo } from "react";
import {
  ENVIRONMENTS,
  resolveDefaults,
  titleOf,
  type Environment,
} from "@/forms/defaults/layers";
import type { Sources } from "@/lib/layers/interpolation";
import type { Trace } from "@/lib/layers/merge";
import { equal, withMember } from "@/lib/patch/json";
import { getAt, startsWith } from "@/lib/patch/path";
import { describeValue, literal } from "@/lib/schema/describe";
import type { Address } from "@/lib/schema/edits";
import { useStore } from "../form/scope";
import { Origin } from "../layers/origin";
import { OverrideOrReset } from "../layers/override";
import { SettingLine } from "../layers/setting-line";
import { plainText, Sentence } from "../ui/sentence";

export const SourcesContext = createContext<Sources>({ now: new Date(0) });

export const WORDING = {
  titleOf,
  show: (value: Trace["value"]) => plainText(describeValue(undefined, value)),
};

/** Under a layer's field: its effective values, resolved, and their origins. */
export function DefaultNote({ address }: { address: Address }) {
  const [name, field, deeper] = address;
  const layer = ENVIRONMENTS.find((other) => other === name);
  if (!layer || field === undefined || deeper !== undefined) return null;
  return <Lines layer={layer} field={field} />;
}

function Lines({ layer, field }: { layer: Environment; field: string }) {
  const sources = use(SourcesContext);
  const document = useStore((store) => store.spec);
  const [own, below] = useMemo(
    () =>
      [document, withMember(document, layer, undefined)].map((version) =>
        resolveDefaults(version, layer, sources),
      ),
    [document, layer, sources],
  );
  if (!own || !below) return null;

  return own.merged.entries
    .filter(({ path, value }) => path[0] === field && !equal(value, {}))
    .map((trace) => {
      const { path, value, origin } = trace;
      const [, label] = path;
      const faults = own.faults.filter((one) => startsWith(one.path, path));
      const resolved = getAt(own.values, path);
      const verb = origin === layer ? "Resolves to" : "Inherits";
      const subject = label === undefined ? verb : `${literal(label)} is`;
      const shownAbove =
        origin === layer && label === undefined && equal(resolved, value);
      return (
        <div key={label ?? ""} className="mt-1">
          <SettingLine
            sentence={
              shownAbove
                ? undefined
                : `${subject} ${describeValue(undefined, resolved)}`
            }
          >
            <Origin trace={trace} editing={layer} {...WORDING} />
            <OverrideOrReset
              name={label === undefined ? field : `label ${label}`}
              path={[layer, ...path]}
              inherited={getAt(below.merged.value, path)}
            />
          </SettingLine>
          {faults.map(({ message }, index) => (
            <p key={index} className="text-xs leading-5 text-caution">
              <Sentence>{message}</Sentence>
            </p>
          ))}
        </div>
      );
    });
}
