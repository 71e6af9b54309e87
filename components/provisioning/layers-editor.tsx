import { useSearchParams } from "next/navigation";
import { useEffect, useMemo, useState } from "react";
import { effectiveIn, resolve } from "@/forms/provisioning/effective";
import {
  ENVIRONMENTS,
  FILE_LAYERS,
  type Environment,
} from "@/forms/provisioning/layers";
import { count } from "@/lib/schema/messages";
import type { Settled } from "../editor/use-settled";
import { OwnIssues } from "../form/issue-list";
import { useStore } from "../form/scope";
import { ROOT } from "../form/section-fields";
import { LabelledSelect } from "../transfer/labelled-select";
import { KeyList } from "./key-list";
import { useSources } from "./use-sources";

const layerNamed = (id: unknown) => FILE_LAYERS.find((one) => one.id === id);

const environmentNamed = (name: unknown) =>
  ENVIRONMENTS.find((one) => one === name);

/** An environment's own layer can only be looked at in that environment. */
function useChoice() {
  const query = useSearchParams();
  const [id, setId] = useState(
    layerNamed(query.get("layer"))?.id ?? "defaults",
  );
  const [chosen, setChosen] = useState(
    environmentNamed(query.get("environment")) ?? "dev",
  );
  const wanted = useStore(({ target }) => layerNamed(target?.[0])?.id);
  if (wanted && wanted !== id) setId(wanted);
  const own = layerNamed(id)?.environment;
  if (own && own !== chosen) setChosen(own);
  const environment = own ?? chosen;

  useEffect(() => {
    const isFirst = id === "defaults" && environment === "dev";
    if (isFirst && !location.search) return;
    const search = new URLSearchParams({ layer: id, environment });
    history.replaceState(null, "", `?${search}`);
  }, [id, environment]);

  function lookAt(next: Environment = environment) {
    setChosen(next);
    if (own) setId(next);
  }
  return { layer: id, environment, edit: setId, lookAt };
}

export default function LayersEditor({ spec }: Settled) {
  const { layer, environment, edit, lookAt } = useChoice();
  const { sources, failure } = useSources();
  const issues = useStore((store) => store.issues);
  const view = useMemo(() => {
    const effective = effectiveIn(spec, environment);
    const resolved = resolve(effective, sources);
    return { layer, environment, effective, sources, resolved };
  }, [spec, layer, environment, sources]);

  const options = FILE_LAYERS.map(({ id, title }) => {
    const errors = issues.within([id], "error");
    const label = errors ? `${title} (${count(errors, "error")})` : title;
    return { value: id, label };
  });
  const { folder, file, purpose } = layerNamed(layer) ?? {};
  const unresolved = view.resolved.faults.length;

  return (
    <div className="space-y-4">
      <div className="space-y-2">
        <div className="grid max-w-lg grid-cols-2 gap-3">
          <LabelledSelect
            label="Layer to edit"
            options={options}
            value={layer}
            onChange={edit}
          />
          <LabelledSelect
            label="Environment"
            options={ENVIRONMENTS.map((value) => ({ value }))}
            value={environment}
            onChange={(name) => lookAt(environmentNamed(name))}
          />
        </div>
        <p className="text-xs leading-5 text-muted">
          <code className="text-ink">
            {folder ? `${folder}/${file}` : file}
          </code>{" "}
          · {purpose} Later layers in the list override earlier ones.
          {unresolved > 0 && (
            <span className="text-error">
              {" "}
              {count(unresolved, "value")} cannot be resolved in {environment}.
            </span>
          )}
        </p>
      </div>
      {failure}
      <OwnIssues address={ROOT} />
      <OwnIssues address={[layer]} />
      <KeyList view={view} />
    </div>
  );
}
