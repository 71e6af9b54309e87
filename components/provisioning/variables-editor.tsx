import { Plus } from "lucide-react";
import { useMemo, useState } from "react";
import { effectiveIn } from "@/forms/provisioning/effective";
import { ENVIRONMENTS, layerIn, VARIABLES } from "@/forms/provisioning/layers";
import {
  PREFIX,
  VARIABLE_NAME,
  variableName,
} from "@/forms/provisioning/variables";
import { formatKey } from "@/lib/layers/keys";
import { isObject, keysOf, member, type JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { listed } from "@/lib/schema/messages";
import type { Settled } from "../editor/use-settled";
import { OwnIssues } from "../form/issue-list";
import { useScope, useValue } from "../form/scope";
import { ResetButton } from "../layers/override";
import { Button } from "../ui/button";
import { Sentence } from "../ui/sentence";
import { AddKey } from "./add-key";
import { KeyFrame } from "./key-frame";
import { showValue } from "./listing";

const ADDRESS = [VARIABLES.id];

const MAX_SUGGESTIONS = 20;

export default function VariablesEditor({ spec }: Settled) {
  const { store, readOnly } = useScope();
  const [adding, setAdding] = useState(false);
  const names = keysOf(useValue(ADDRESS));
  const known = useMemo(() => (adding ? knownNames(spec) : []), [adding, spec]);

  function place(name: string) {
    if (!VARIABLE_NAME.test(name)) {
      return `Start the name with ${literal(PREFIX)}, and use capitals, digits and \`_\`.`;
    }
    return member(layerIn(store.spec, VARIABLES.id), name) === undefined
      ? [...ADDRESS, name]
      : `${literal(name)} is set already. Edit it in the list.`;
  }

  return (
    <div className="space-y-3">
      <div className="flex flex-wrap items-center justify-between gap-2">
        <p className="text-sm text-muted">
          <Sentence>
            {
              "`PROVISIONING_HTTP_TIMEOUT` sets `http.timeout`, and takes that key's type."
            }
          </Sentence>
        </p>
        {!readOnly && (
          <Button onClick={() => setAdding(true)}>
            <Plus /> Add variable
          </Button>
        )}
      </div>
      {adding && (
        <AddKey
          label="Name"
          example="PROVISIONING_HTTP_TIMEOUT"
          suggestions={(typed) =>
            known
              .filter((name) => name.includes(typed.toUpperCase()))
              .slice(0, MAX_SUGGESTIONS)
          }
          place={place}
          onClose={() => setAdding(false)}
        />
      )}
      <OwnIssues address={ADDRESS} />
      {names.length === 0 ? (
        <p className="card p-6 text-center text-sm text-muted">
          No variables are set, so the files decide every key.
        </p>
      ) : (
        <ul aria-label="Variables" className="card @container divide-y">
          {names.map((name) => (
            <li key={name}>
              <VariableRow name={name} spec={spec} />
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}

function knownNames(spec: JsonObject): string[] {
  const names = ENVIRONMENTS.flatMap((name) => effectiveIn(spec, name).entries)
    .filter(({ value }) => !isObject(value))
    .map(({ path }) => variableName(path));
  return [...new Set(names)].sort();
}

function VariableRow({ name, spec }: { name: string; spec: JsonObject }) {
  const { store, readOnly } = useScope();
  const address = useMemo(() => [...ADDRESS, name], [name]);
  const value = useValue(address);
  const effects = ENVIRONMENTS.flatMap((environment) => {
    const { matches } = effectiveIn(spec, environment);
    const match = matches.find((one) => one.name === name);
    return match?.path && !match.fault
      ? { ...match, path: match.path, environment }
      : [];
  });
  const [first] = effects;
  const where = listed(effects.map(({ environment }) => environment));

  return (
    <KeyFrame
      name={name}
      label={name}
      longNames
      address={address}
      fixed={readOnly ? showValue(value, address) : undefined}
      action={
        !readOnly && (
          <ResetButton
            name={name}
            inherits={false}
            onClick={() => store.edit({ op: "set", at: address })}
          />
        )
      }
    >
      {first && (
        <p>
          <Sentence>
            {`Sets ${literal(formatKey(first.path))} to ${literal(showValue(first.value, first.path))} in ${where}.`}
          </Sentence>
        </p>
      )}
    </KeyFrame>
  );
}
