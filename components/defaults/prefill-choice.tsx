import { useEffect, useId, useRef, useState } from "react";
import {
  ENVIRONMENTS,
  titleOf,
  type Environment,
  type ResolvedDefaults,
} from "@/forms/defaults/layers";
import { isUsable, type Offers, type Prefill } from "@/forms/defaults/prefill";
import type { EditableForm } from "@/forms/resource-form";
import { equal, member, withMember } from "@/lib/patch/json";
import { getAt } from "@/lib/patch/path";
import { describeValue, literal } from "@/lib/schema/describe";
import { childField } from "@/lib/schema/field";
import { inSentence } from "@/lib/schema/messages";
import { useScope, useStore } from "../form/scope";
import { SettingLine } from "../layers/setting-line";
import { LabelledSelect } from "../transfer/labelled-select";
import { Badge } from "../ui/badge";
import { Sentence } from "../ui/sentence";

const OPTIONS = ENVIRONMENTS.map((value) => ({
  value,
  label: value === "workspace" ? "None: the workspace's own defaults" : value,
}));

/** Puts an environment's defaults into the form around it, or leaves them out. */
export function PrefillChoice({
  editable,
  offers,
}: {
  editable: EditableForm;
  offers: Offers;
}) {
  const { store } = useScope();
  const [environment, setEnvironment] = useState<Environment>("workspace");
  const [declined, setDeclined] = useState<string[]>([]);
  const { defaults, prefills } = offers(environment);
  // It takes the place of the form that had the focus, and must be seen.
  const section = useRef<HTMLElement>(null);
  useEffect(() => section.current?.focus(), []);

  function choose(name: string) {
    const next = ENVIRONMENTS.find((other) => other === name) ?? "workspace";
    let { spec } = store;
    // A value that the user has put in a default's place stays.
    for (const { field, value } of prefills) {
      if (equal(spec[field], value)) spec = withMember(spec, field, undefined);
    }
    for (const { key, field, value } of offers(next).prefills.filter(
      isUsable,
    )) {
      if (spec[field] !== undefined || declined.includes(key)) continue;
      spec = withMember(spec, field, value);
    }
    store.moveToward(spec);
    setEnvironment(next);
  }

  function take({ key, field, value }: Prefill, taken: boolean) {
    store.moveToward(withMember(store.spec, field, taken ? value : undefined));
    setDeclined(taken ? declined.filter((k) => k !== key) : [...declined, key]);
  }

  return (
    <section
      ref={section}
      tabIndex={-1}
      aria-label="Defaults"
      className="card space-y-3 p-4 outline-none"
    >
      <LabelledSelect
        label="Environment"
        options={OPTIONS}
        value={environment}
        onChange={choose}
      />
      {prefills.length === 0 && (
        <p className="text-sm text-muted">
          This choice has no defaults for this kind.
        </p>
      )}
      {prefills.map((prefill) => (
        <Offer
          key={prefill.key}
          {...{ editable, defaults, prefill }}
          onChange={(taken) => take(prefill, taken)}
        />
      ))}
    </section>
  );
}

function Offer({
  editable: { form, context },
  defaults: { merged, values },
  prefill,
  onChange,
}: {
  editable: EditableForm;
  defaults: ResolvedDefaults;
  prefill: Prefill;
  onChange(taken: boolean): void;
}) {
  const id = useId();
  const { key, field, value, fault } = prefill;
  const usable = isUsable(prefill);
  const taken = useStore(({ spec }) => equal(member(spec, field), value));
  const widened = form
    .consequences({}, { [field]: value }, context)
    .filter(({ effect }) => effect === "widens");

  return (
    <div className="grid grid-cols-[auto_minmax(0,1fr)] items-center gap-x-2.5 gap-y-1 text-sm">
      <input
        id={id}
        type="checkbox"
        aria-describedby={`${id}-notes`}
        disabled={!usable}
        checked={usable && taken}
        onChange={({ target }) => onChange(target.checked)}
      />
      <label htmlFor={id} className="min-h-6 content-center font-medium">
        Prefill {inSentence(childField(form.root, field)?.label ?? field)}
      </label>
      <div id={`${id}-notes`} className="col-start-2 space-y-1">
        {merged.entries
          .filter(({ path }) => path[0] === key)
          .map(({ path, origin }) => {
            const [, label] = path;
            const shown = describeValue(undefined, getAt(values, path));
            const subject = label === undefined ? "" : `${literal(label)} is `;
            return (
              <SettingLine key={label ?? ""} sentence={subject + shown}>
                <Badge>
                  <span className="sr-only">From </span>
                  {titleOf(origin)}
                </Badge>
              </SettingLine>
            );
          })}
        {!usable && (
          <p className="text-xs leading-5 text-muted">
            <Sentence>
              {`Left out. ${fault ?? "It is meant for another kind of resource."}`}
            </Sentence>
          </p>
        )}
        {usable &&
          taken &&
          widened.map(({ message }) => (
            <p key={message} className="text-xs leading-5 text-caution">
              <Sentence>{`This widens access. ${message}`}</Sentence>
            </p>
          ))}
      </div>
    </div>
  );
}
