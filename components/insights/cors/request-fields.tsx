import { useId, type ReactNode } from "react";
import { METHODS } from "@/forms/bucket/cors/field";
import { DIALECT_NAMES, DIALECTS } from "@/forms/bucket/cors/preflight";
import type { Typed } from "./use-typed-request";

const PLAIN_TEXT = {
  className: "control font-mono",
  autoCapitalize: "none",
  autoComplete: "off",
  spellCheck: false,
};

export function RequestFields({
  typed,
  edit,
}: {
  typed: Typed;
  edit(edits: Partial<Typed>): void;
}) {
  return (
    <div className="grid grid-cols-[minmax(0,1fr)_6rem] gap-2">
      <Labelled label="Origin">
        {(id) => (
          <input
            id={id}
            {...PLAIN_TEXT}
            placeholder="https://app.example.com"
            value={typed.origin}
            onChange={({ target }) => edit({ origin: target.value })}
          />
        )}
      </Labelled>
      <Labelled label="Method">
        {(id) => (
          <select
            id={id}
            className="control"
            value={typed.method}
            onChange={({ target }) => edit({ method: target.value })}
          >
            {[...new Set([...METHODS, typed.method])].map((method) => (
              <option key={method}>{method}</option>
            ))}
          </select>
        )}
      </Labelled>
      <Labelled label="Request headers">
        {(id) => (
          <input
            id={id}
            {...PLAIN_TEXT}
            placeholder="None"
            value={typed.headers}
            onChange={({ target }) => edit({ headers: target.value })}
          />
        )}
      </Labelled>
      <Labelled label="Server">
        {(id) => (
          <select
            id={id}
            className="control"
            value={typed.dialect}
            onChange={({ target }) =>
              edit({ dialect: DIALECTS[target.selectedIndex] })
            }
          >
            {DIALECTS.map((dialect) => (
              <option key={dialect} value={dialect}>
                {DIALECT_NAMES[dialect]}
              </option>
            ))}
          </select>
        )}
      </Labelled>
    </div>
  );
}

function Labelled({
  label,
  children,
}: {
  label: string;
  children(id: string): ReactNode;
}) {
  const id = useId();
  return (
    <div>
      <label htmlFor={id} className="mb-1 block text-xs text-muted">
        {label}
      </label>
      {children(id)}
    </div>
  );
}
