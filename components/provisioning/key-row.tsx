import { useMemo } from "react";
import {
  UNKNOWN_SOURCES,
  type Effective,
} from "@/forms/provisioning/effective";
import { titleOf } from "@/forms/provisioning/layers";
import { typeOf } from "@/forms/provisioning/typed-text";
import { modelFor } from "@/forms/provisioning/variables";
import {
  faultAt,
  type Resolved,
  type Sources,
} from "@/lib/layers/interpolation";
import { hasPlaceholder } from "@/lib/layers/interpolation/template";
import { formatKey } from "@/lib/layers/keys";
import { isObject, member, type Slot } from "@/lib/patch/json";
import { getAt } from "@/lib/patch/path";
import { malformed } from "@/lib/schema/issue";
import { IssueList } from "../form/issue-list";
import { useScope, useStore, useValue } from "../form/scope";
import { Origin, plainValue } from "../layers/origin";
import { OverrideButton, ResetButton } from "../layers/override";
import { KeyFrame } from "./key-frame";
import { obstacle, showValue, type ListedKey } from "./listing";

/** The layer that is edited, and the environment that is looked at. */
export interface View {
  layer: string;
  environment: string;
  effective: Effective;
  sources: Sources;
  resolved: Resolved;
}

export function KeyRow({ row, view }: { row: ListedKey; view: View }) {
  const { id, path, trace } = row;
  const { layer, environment, effective } = view;
  const { store, readOnly } = useScope();
  const address = useMemo(() => [layer, ...path], [layer, path]);
  const own = useValue(address);
  const blocked =
    useStore(({ draft }) => Boolean(obstacle(member(draft, layer), path))) ||
    isObject(own);

  const rank = (id = "") => effective.layers.findIndex((l) => l.id === id);
  const below = trace?.overrides.find((one) => rank(one.layer) < rank(layer));
  const isHidden = rank(trace?.origin) > rank(layer);
  const inherits =
    Boolean(below) || (trace && rank(trace.origin) < rank(layer));
  const editable = !readOnly && !blocked;
  const shown = showValue(trace?.value, path);

  function set(value: Slot) {
    store.edit({ op: "set", at: address, value });
    if (value !== undefined) store.focus(address);
  }
  const action =
    own !== undefined ? (
      <ResetButton
        name={id}
        inherits={Boolean(inherits)}
        onClick={() => set(undefined)}
      />
    ) : (
      trace && (
        <OverrideButton
          name={id}
          onClick={() =>
            set((isHidden ? below?.value : undefined) ?? trace.value)
          }
        />
      )
    );
  const hasControl = editable && (own !== undefined || !trace);

  return (
    <KeyFrame
      name={id}
      label={formatKey(path.slice(-1))}
      address={address}
      like={typeOf(modelFor(effective.value, path))}
      fixed={hasControl ? undefined : shown}
      action={editable && action}
    >
      {hasControl && isHidden && (
        <p className="basis-full wrap-anywhere text-caution">
          Hidden in {environment}, where it is <code>{shown}</code>.
        </p>
      )}
      {trace && (
        <div className="flex min-w-0">
          <Origin {...{ trace, titleOf }} editing={layer} show={showValue} />
        </div>
      )}
      <Preview row={row} view={view} />
    </KeyFrame>
  );
}

/** What a value's placeholders come to, or why they cannot be resolved. */
function Preview({
  row: { path, trace },
  view,
}: {
  row: ListedKey;
  view: View;
}) {
  const fault = faultAt(view.resolved, path);
  const isListed = useStore(({ issues }) =>
    issues
      .at([view.layer, ...path])
      .some(({ message }) => fault && message.startsWith(fault.message)),
  );
  if (fault)
    return !isListed && <IssueList issues={malformed(fault.message)} />;
  if (!hasPlaceholder(showValue(trace?.value, path))) return null;
  return (
    <p className="line-clamp-4 wrap-anywhere">
      Resolves to{" "}
      <code className="text-ink">
        {view.sources === UNKNOWN_SOURCES
          ? "…"
          : plainValue(getAt(view.resolved.value, path))}
      </code>
    </p>
  );
}
